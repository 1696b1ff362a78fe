"""Where the dbt project and the shipped studies lie: inside the package, or around it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "dbt_project"

PROJECT_DIR = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parents[1]
STUDY_FILE = "study.yml"


def shipped_studies() -> dict[str, Path]:
    return {path.parent.name: path for path in sorted(PROJECT_DIR.glob(f"studies/*/{STUDY_FILE}"))}
