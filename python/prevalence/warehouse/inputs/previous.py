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
    except (OSError, ValueError):
        return pd.DataFrame()
    alike = estimates[estimates["is_synthetic"] == run.study.synthetic]
    return alike.merge(registers, on=_KEY, how="left").assign(release=releases.current_id())
