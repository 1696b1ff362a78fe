"""The few lines that end a build, read back from what it wrote."""

from pathlib import Path

import pandas as pd

from prevalence.releases import QUALITY_FILE


def summarise(release: Path) -> str:
    """From the Parquet files, since a reader may already have locked the database."""
    estimates, areas, quality = (
        pd.read_parquet(release / f"{name}.parquet") for name in ("prevalence_estimates", "areas", "data_quality")
    )
    level = areas.loc[areas["placement"] == "base", "area_level"].iloc[0]
    lines = _warnings(quality)
    for condition, rows in estimates[estimates["area_level"] == level].groupby("condition"):
        overall = f", {rows['cases'].sum() / rows['population'].sum():.2%} overall" if rows["cases"].count() else ""
        mark = " (SYNTHETIC)" if rows["is_synthetic"].any() else ""
        lines.append(f"{condition!s}: {len(rows):,} estimates at {level} level{overall}{mark}")
    return "\n".join([*lines, f"Published {release}"])


def summarise_checks(out: Path) -> str:
    quality = pd.read_csv(out / QUALITY_FILE)
    return "\n".join([*_warnings(quality), f"No errors in {len(quality):,} checks. All are in {out / QUALITY_FILE}"])


def _warnings(quality: pd.DataFrame) -> list[str]:
    return [f"Warning: {message}" for message in quality.loc[quality["outcome"] == "warning", "message"]]
