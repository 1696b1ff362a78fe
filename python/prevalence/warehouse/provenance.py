"""What went into a build."""

import hashlib
import json
import platform
from importlib.metadata import version
from typing import Any

from prevalence.readers.files import find_file
from prevalence.study import Study
from prevalence.warehouse.run import Run

FORMAT_VERSION = 1
_PACKAGES = ["prevalence", "dbt-core", "dbt-duckdb", "duckdb", "numpy", "pandas", "scipy", "statsmodels"]


def provenance(run: Run) -> dict[str, Any]:
    """Also the first look at the inputs, so a missing file stops the build before any is read."""
    inputs = []
    for setting, pattern in _file_patterns(run.study).items():
        path = find_file(run.data_dir, pattern, f"{setting}.file")
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        inputs.append({"input": setting, "file": path.name, "bytes": path.stat().st_size, "sha256": digest})
    return {
        "format_version": FORMAT_VERSION,
        "versions": json.dumps({"python": platform.python_version()} | {p: version(p) for p in _PACKAGES}),
        "settings": run.study.model_dump_json(exclude_none=True),
        "seed": run.study.seed,
        "inputs": json.dumps(inputs),
    }


def _file_patterns(study: Study) -> dict[str, str]:
    inputs, conditions = study.inputs, study.conditions.values()
    tables = {factor.local.table for factor in study.modelled_factors.values() if factor.local}
    sources = {
        "inputs.population": inputs.population,
        "inputs.registrations": inputs.registrations,
        "inputs.hierarchy": inputs.hierarchy,
        "inputs.registers": inputs.registers if any(one.qof_group for one in conditions) else None,
        **{f"inputs.lookups.{name}": lookup for name, lookup in inputs.lookups.items()},
        **{f"inputs.tables.{name}": table for name, table in inputs.tables.items() if name in tables},
    }
    patterns = {setting: source.file for setting, source in sources.items() if source}
    if study.survey and study.fitted_conditions:
        patterns |= {f"survey.waves.{name}": wave.file for name, wave in study.survey.waves.items()}
    return patterns | {f"conditions.{name}": one.model_file for name, one in study.conditions.items() if one.model_file}
