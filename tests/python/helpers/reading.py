"""Calling one reader, without the rest of a build."""

from itertools import zip_longest

import duckdb
import pandas as pd
import pyarrow as pa

from prevalence.errors import InputError
from prevalence.gate.inspection import report
from prevalence.project import PROJECT_DIR
from prevalence.readers.folder import Folder
from prevalence.readers.registers import registers
from prevalence.study import find_study, load_study
from support import write_study
from village import settings

ENGLAND = load_study(find_study("england"))
QOF_GROUPS = pd.read_csv(PROJECT_DIR / "seeds/qof_groups.csv")


def england(folder, **changes):
    return load_study(write_study(folder / "study", {"extends": "england", **changes}))


def small(folder, files=None, **changes):
    return load_study(write_study(folder, settings(**changes), **(files or {})))


def folder_at(path):
    return Folder(path if isinstance(path, list) else [path], warehouse=duckdb.connect())


def frame_of(relation):
    """A reader's rows in the file's order."""
    frame = relation.to_arrow_table().to_pandas(types_mapper={pa.bool_(): pd.BooleanDtype()}.get)
    return frame.set_index("_row").rename_axis(None).sort_index(kind="stable")


def compared_registers(study, folder):
    return registers(study, folder, QOF_GROUPS).filter("is_latest")


def inspected(reader, path, *arguments, study=ENGLAND):
    """The rows, and the gate's findings. Its errors are raised."""
    folder = folder_at(path)
    rows = reader(study, folder, *arguments)
    findings = pd.DataFrame(report(folder, {}))
    if errors := findings.query("outcome == 'error'")["message"].tolist():
        raise InputError("\n".join(errors))
    return frame_of(rows) if isinstance(rows, duckdb.DuckDBPyRelation) else rows, findings


def read(reader, path, *arguments, study=ENGLAND):
    rows, findings = inspected(reader, path, *arguments, study=study)
    assert findings.query("outcome == 'warning' and check_name != 'file_is_readable'")["message"].tolist() == []
    return rows


def write_book(path, **sheets):
    with pd.ExcelWriter(path) as book:
        for name, rows in sheets.items():
            pd.DataFrame(zip_longest(*rows)).T.to_excel(book, sheet_name=name, index=False, header=False)
