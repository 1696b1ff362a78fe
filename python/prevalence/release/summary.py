"""What a build found, read back from what it wrote: as facts for a program, and as a few lines for a person."""

from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from prevalence.errors import count
from prevalence.release.digest import digest, weight_of
from prevalence.release.narrowing import in_words, reported_areas
from prevalence.release.releases import QUALITY_FILE, REPORT_FILE, Releases

Facts = dict[str, Any]

_WARNINGS_SHOWN = 5
# A warning that weighs this much is printed however many others there are.
_ALWAYS_SHOWN = 0.25
_HEADLINES = """
    select
        condition,
        area_level,
        count(*) as areas,
        sum(cases) as cases,
        sum(cases) / sum(population) as prevalence,
        min(prevalence) as lowest,
        max(prevalence) as highest,
        condition in (select condition from excluded_areas where area_level = 'country') as is_of_a_part
    from prevalence_estimates
    semi join (from areas where placement = 'base') using (area_level, area_code)
    group by all
    order by condition
"""


def release_facts(releases: Releases) -> Facts:
    """From the Parquet files, since a reader may already have locked the database."""
    folder = releases.current
    with duckdb.connect() as session:
        for name in ("prevalence_estimates", "areas", "excluded_areas", "build_info"):
            session.register(name, pd.read_parquet(folder / f"{name}.parquet"))
        headlines = session.sql(_HEADLINES).to_arrow_table().to_pylist()
        if reported := reported_areas(session):
            headlines = [row | _of_reported_areas(session, row["condition"], reported) for row in headlines]
    build = pd.read_parquet(folder / "build_info.parquet").iloc[0]
    return {
        "study": build["study"],
        "release": releases.current_id(),
        "is_synthetic": bool(build["is_synthetic"]),
        "reported_areas": reported,
        "conditions": headlines,
        "registers": _registers_with_no_model(folder),
        **_warnings(pd.read_parquet(folder / "data_quality.parquet")),
        "quality_file": str(releases.out / QUALITY_FILE),
        "folder": str(folder),
        "report": str(folder / REPORT_FILE) if (folder / REPORT_FILE).is_file() else None,
    }


def describe_release(facts: Facts) -> list[str]:
    mark = " (SYNTHETIC)" if facts["is_synthetic"] else ""
    reported = facts.get("reported_areas")
    return [
        *([f"This release is for {in_words(reported)}."] if reported else []),
        *(_headline(**row) + mark for row in facts["conditions"]),
        *([_registers_line(facts["registers"]) + mark] if facts["registers"] else []),
        *_warning_lines(facts, _WARNINGS_SHOWN),
        f"Published {facts['folder']}",
        *([f"Report: {facts['report']}"] if facts["report"] else []),
    ]


def check_facts(out: Path) -> Facts:
    quality = pd.read_csv(out / QUALITY_FILE)
    return {"checks": len(quality), **_warnings(quality), "quality_file": str(out / QUALITY_FILE)}


def describe_checks(facts: Facts) -> list[str]:
    closing = f"No errors in {count(facts['checks'], 'check')}. All are in {facts['quality_file']}"
    return [*_warning_lines(facts, len(facts["warnings"])), closing]


def _of_reported_areas(session: duckdb.DuckDBPyConnection, condition: str, reported: list[Facts]) -> Facts:
    """From their own rows, since an apportioned area is not the sum of the base areas that the release holds."""
    estimates = session.sql("from prevalence_estimates where condition = ? order by area_name", params=[condition]).df()
    own = estimates[estimates["area_key"].isin([area["area_key"] for area in reported])].dropna(subset="cases")
    nation = estimates.loc[estimates["area_level"] == "country", "prevalence"]
    return {
        "cases": float(own["cases"].sum()) if len(own) else None,
        "prevalence": float(own["cases"].sum() / own["population"].sum()) if len(own) else None,
        "area": in_words([{"area_name": name} for name in own["area_name"]]),
        "national_prevalence": float(nation.iloc[0]) if len(nation) else None,
    }


def _headline(
    condition: str,
    area_level: str,
    areas: int,
    cases: float | None,
    prevalence: float | None,
    lowest: float,
    highest: float,
    is_of_a_part: bool,
    area: str | None = None,
    national_prevalence: float | None = None,
) -> str:
    whom = "in a small part of the country" if is_of_a_part else "overall"
    if area:
        whom = f"in {area}" + ("" if national_prevalence is None else f" ({national_prevalence:.2%} nationally)")
    overall = "" if cases is None else f"{prevalence:.2%} {whom}, {cases:,.0f} cases; "
    return f"{condition}: {overall}{lowest:.1%} to {highest:.1%} in {count(areas, 'estimate')} at {area_level} level"


def _registers_with_no_model(folder: Path) -> list[Facts]:
    conditions = pd.read_parquet(folder / "conditions.parquet")
    # A release from before there were any lacks the column.
    if "has_model" not in conditions or conditions["has_model"].all():
        return []
    rows = pd.read_parquet(folder / "case_finding.parquet", columns=["condition", "signal"])
    names = sorted(conditions.loc[~conditions["has_model"], "condition"])
    listed = set(rows.dropna()["condition"])
    return [{"condition": name, "has_list": name in listed} for name in names]


def _registers_line(registers: list[Facts]) -> str:
    lists = sum(one["has_list"] for one in registers)
    return f"{count(len(registers), 'register')} with no model: {lists or 'none'} with a case-finding list"


def _warnings(quality: pd.DataFrame) -> Facts:
    rows = quality[quality["outcome"] == "warning"].to_dict("records")
    warnings = [{str(key): value for key, value in row.items()} for row in rows]
    return {
        "warnings": [one["message"] for one in sorted(warnings, key=weight_of, reverse=True)],
        "digest": [point._asdict() for point in digest(warnings)],
    }


def _warning_lines(facts: Facts, limit: int) -> list[str]:
    points = facts.get("digest") or [{"text": message, "weight": 0} for message in facts["warnings"]]
    shown = [point for place, point in enumerate(points) if place < limit or point["weight"] >= _ALWAYS_SHOWN]
    lines = [f"Warning: {point['text']}" for point in shown]
    if len(shown) == len(points):
        return lines
    return [*lines, f"These are the first {len(shown)} of {len(points)} warnings. All are in {facts['quality_file']}"]
