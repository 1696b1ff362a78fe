"""Hands the frames that the gate read to the models that store them, so that each file is read once."""

import pandas as pd

from prevalence.gate.inspection import read_inputs
from prevalence.warehouse.head_start import inspection_of
from prevalence.warehouse.run import Run
from prevalence.warehouse.tables import Row

_KINDS = ["population", "registrations", "hierarchy", "registers", "lookups", "amounts", "scores", "survey"]
_KINDS += ["projections", "deaths", "proxies"]
_waiting: dict[tuple[str, str], pd.DataFrame] = {}


def gate_rows(run: Run) -> list[Row]:
    frames, findings = inspection_of(run)
    _waiting.clear()
    _waiting.update({(run.model_dump_json(), kind): frames.get(kind, pd.DataFrame()) for kind in _KINDS})
    return findings


def landed(run: Run, kind: str) -> pd.DataFrame:
    """A model that is run on its own, without the gate, reads the files for itself."""
    frame = _waiting.pop((run.model_dump_json(), kind), None)
    return read_inputs(run.study, run.folder())[0].get(kind, pd.DataFrame()) if frame is None else frame
