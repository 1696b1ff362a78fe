"""What went into a build."""

import json
import platform
from importlib.metadata import version
from typing import Any

from prevalence.build.run import Run

FORMAT_VERSION = 1
_PACKAGES = ["prevalence", "dbt-core", "dbt-duckdb", "duckdb", "numpy", "pandas", "scipy", "statsmodels"]


def provenance(run: Run) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "versions": json.dumps({"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}),
        # Whoever builds from a release's settings must not send to its server.
        "settings": run.study.model_dump_json(exclude_none=True, exclude={"postgres"}),
        "seed": run.study.seed,
    }
