"""One build: its study, and where it reads and writes."""

import atexit
import gc
import json
import os
from functools import lru_cache
from pathlib import Path
from typing import Self

from duckdb import DuckDBPyRelation
from pydantic import BaseModel

from prevalence.errors import InputError
from prevalence.project import shipped_studies
from prevalence.readers.folder import MARKER, Folder
from prevalence.readers.model_file import bind_model_files
from prevalence.release.releases import QUALITY_FILE, Releases
from prevalence.study import Study, find_study, load_study
from prevalence.study.multilevel_references import validation_problems

# In place of dbt's variable `data`, since dbt parses the whole project again when one of its variables changes.
DATA_VARIABLE = "PREVALENCE_DATA"


class Run(BaseModel, frozen=True):
    study: Study
    data_dirs: list[Path]
    out_dir: Path
    validates: bool = False
    # The hash of each model file, by its setting, since several models open it.
    pinned: dict[str, str] = {}

    @classmethod
    def start(cls, study: str, data: str, database: str, validates: bool) -> Self:
        """Check the study named by dbt's variables, and generate its inputs if it asks for that."""
        path = find_study(study)
        work_dir = Path(database).resolve().parent
        # So that an earlier run's report is never taken for this one's.
        (work_dir.parent / QUALITY_FILE).unlink(missing_ok=True)
        settings = load_study(path)
        for problem in validation_problems(settings) if validates else []:
            raise InputError(f"{path}: {problem}")
        Releases(work_dir.parent).refuse_foreign_current()
        data_dirs = _folders_in(data)
        if settings.generate and not data_dirs:
            # Slow to import.
            from prevalence.synthetic import write_inputs

            data_dirs = [work_dir / "generated"]
            write_inputs(settings.generate, data_dirs[0])
        elif not data_dirs and path in shipped_studies().values():
            raise InputError(
                f'The study "{settings.name}" ships without its input files. Name their folder with --data.'
            )
        for data_dir in (data_dirs := data_dirs or [path.parent]):
            if not data_dir.is_dir():
                raise InputError(f"{data_dir} is not a folder. Name the folder of input files with --data.")
        # Generated files carry a marker, so they taint any study that is pointed at them.
        if any((data_dir / MARKER).exists() for data_dir in data_dirs):
            settings = settings.model_copy(update={"synthetic": True})
        settings = bind_model_files(settings, path, folder := Folder(data_dirs))
        pinned = {setting: facts["sha256"] for setting, facts in folder.facts.items()}
        return cls(study=settings, data_dirs=data_dirs, out_dir=work_dir.parent, validates=validates, pinned=pinned)

    @staticmethod
    def of(study_table: DuckDBPyRelation) -> "Run":
        [(stored,)] = study_table.select("run").fetchall()
        return _parsed(stored)

    def folder(self) -> Folder:
        return Folder(self.data_dirs, pinned=self.pinned)


def collect_less_often() -> None:
    """dbt makes millions of long-lived objects, and collecting among them again and again, or at the end, is slow."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def refuse_unusable_folder(out: Path) -> None:
    """dbt's adapter reads the database's path as a web address, which either sign would end."""
    for sign in (sign for sign in "#?" if sign in str(out)):
        raise InputError(f'{out} has "{sign}" in its path, which dbt cannot work in. Choose another --out.')


def _folders_in(data: str) -> list[Path]:
    """A JSON list of folders, or one folder, or several joined as in PATH."""
    try:
        names = [str(name) for name in json.loads(data)] if data.startswith("[") else [data]
    except ValueError:
        names = [data]
    folders = []
    for name in filter(None, names):
        whole, parts = Path(name).expanduser(), [Path(one).expanduser() for one in name.split(os.pathsep) if one]
        folders += parts if not whole.is_dir() and any(part.is_dir() for part in parts) else [whole]
    return [folder.resolve() for folder in folders]


# Nearly every Python model asks for the same one.
@lru_cache(maxsize=1)
def _parsed(stored: str) -> Run:
    return Run.model_validate_json(stored)
