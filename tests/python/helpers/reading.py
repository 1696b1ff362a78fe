"""Calling one reader, without the rest of a build."""

from itertools import zip_longest

import pandas as pd

from prevalence.errors import InputError
from prevalence.gate.inspection import report
from prevalence.readers.folder import Folder
from prevalence.study import find_study, load_study
from support import write_study
from village import settings

ENGLAND = load_study(find_study("england"))


def england(folder, **changes):
    return load_study(write_study(folder / "study", {"extends": "england", **changes}))


def small(folder, files=None, **changes):
    return load_study(write_study(folder, settings(**changes), **(files or {})))


def inspected(reader, path, *arguments, study=ENGLAND):
    """The rows, and the gate's findings. Its errors are raised."""
    folder = Folder(path if isinstance(path, list) else [path])
    rows = reader(study, folder, *arguments)
    findings = pd.DataFrame(report(folder, {}))
    if errors := findings.query("outcome == 'error'")["message"].tolist():
        raise InputError("\n".join(errors))
    return rows, findings


def read(reader, path, *arguments, study=ENGLAND):
    rows, findings = inspected(reader, path, *arguments, study=study)
    assert findings.query("outcome == 'warning' and check_name != 'file_is_readable'")["message"].tolist() == []
    return rows


def write_book(path, **sheets):
    with pd.ExcelWriter(path) as book:
        for name, rows in sheets.items():
            pd.DataFrame(zip_longest(*rows)).T.to_excel(book, sheet_name=name, index=False, header=False)
