"""The figures of the release that this build will replace."""

import pandas as pd

from prevalence.build.run import Run
from prevalence.release.releases import Releases

_KEY = ["condition", "area_level", "area_code"]


def previous_figures(run: Run) -> pd.DataFrame:
    """Read from the Parquet files, which no reader locks. Real and synthetic figures are never compared."""
    releases = Releases(run.out_dir)
    try:
        estimates = pd.read_parquet(releases.current / "prevalence_estimates.parquet")
        registers = pd.read_parquet(releases.current / "qof_comparison.parquet", columns=[*_KEY, "register"])
        members = pd.read_parquet(releases.current / "area_membership.parquet")
    except (OSError, ValueError):
        return pd.DataFrame()
    alike = estimates[estimates["is_synthetic"] == run.study.synthetic]
    rows = alike.merge(registers, on=_KEY, how="left").merge(
        _people_listed(alike, members, run.study.areas.level), on=_KEY, how="left"
    )
    # A release for one board has the country's figures, but not all its base areas'.
    return rows.assign(release=releases.current_id(), is_whole=~(rows["listed"] < (1 - 1e-9) * rows["population"]))


def _people_listed(estimates: pd.DataFrame, members: pd.DataFrame, base_level: str) -> pd.DataFrame:
    base = estimates.loc[estimates["area_level"] == base_level, ["condition", "area_code", "population"]]
    parts = members.merge(base.rename(columns={"area_code": "base_area_code"}))
    return parts.assign(listed=parts["fraction"] * parts["population"]).groupby(_KEY, as_index=False)[["listed"]].sum()
