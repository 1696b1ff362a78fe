"""One build: its study, and where it reads and writes."""

from pathlib import Path
from typing import Self

from duckdb import DuckDBPyRelation
from pydantic import BaseModel

from prevalence.errors import InputError
from prevalence.project import shipped_studies
from prevalence.readers.model_file import bind_model_files
from prevalence.study import Study, find_study, load_study
from prevalence.synthetic import MARKER, write_inputs
from prevalence.warehouse.publish import refuse_foreign_release


class Run(BaseModel):
    study: Study
    data_dir: Path
    out_dir: Path

    @classmethod
    def start(cls, study: str, data: str, database: str) -> Self:
        """Check the study named by dbt's variables, and generate its inputs if it asks for that."""
        path = find_study(study)
        settings, work_dir = load_study(path), Path(database).resolve().parent
        data_dir = Path(data).expanduser().resolve() if data else path.parent
        if settings.generate and not data:
            data_dir = work_dir / "generated"
            write_inputs(settings.generate, data_dir)
        elif not data and path in shipped_studies().values():
            raise InputError(
                f'The study "{settings.name}" ships without its input files. Name their folder with --data.'
            )
        refuse_foreign_release(work_dir.parent)
        if not data_dir.is_dir():
            raise InputError(f"{data_dir} is not a folder. Name the folder of input files with --data.")
        return cls(study=bind_model_files(settings, path, data_dir), data_dir=data_dir, out_dir=work_dir.parent)

    @classmethod
    def of(cls, study_table: DuckDBPyRelation) -> Self:
        [(stored,)] = study_table.select("run").fetchall()
        return cls.model_validate_json(stored)

    @property
    def is_synthetic(self) -> bool:
        """Generated files carry a marker, so they taint any study that is pointed at them."""
        return self.study.synthetic or (self.data_dir / MARKER).exists()
