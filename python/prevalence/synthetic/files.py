"""Writing a whole set of synthetic inputs."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from prevalence.errors import InputError
from prevalence.readers.folder import MARKER
from prevalence.study.study import Generate, GeneratedInputs
from prevalence.synthetic.census import codes, neighbourhood_files, projection_file
from prevalence.synthetic.country import Country
from prevalence.synthetic.ireland import northern_files, republic_files
from prevalence.synthetic.practices import HIERARCHY_FILE, practice_files
from prevalence.synthetic.scotland import scottish_files
from prevalence.synthetic.shapes import boundary_file
from prevalence.synthetic.survey import draw_adults, survey_file

_OTHER_LAYOUTS = {"ireland": republic_files, "northern-ireland": northern_files, "scotland": scottish_files}


def write_inputs(settings: Generate, folder: Path) -> None:
    if folder.exists() and not (folder / MARKER).exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError(f"{folder} holds files that were not generated. Choose a new or empty folder.")
    try:
        _write(settings, folder)
    except OSError as error:
        raise InputError(f"{folder} cannot be written ({error.strerror}). Choose another folder.") from None


def _write(settings: Generate, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / MARKER).write_text(
        f"Every file here is made up, with the settings {settings.model_dump_json()}.\n"
        "While this file is here, results built from this folder are marked as synthetic.\n"
    )
    _, for_registers, for_survey = _streams(settings)
    if isinstance(settings, GeneratedInputs) and settings.layout in _OTHER_LAYOUTS:
        _write_csv(_OTHER_LAYOUTS[settings.layout](for_survey), folder)
        return
    country = invent_country(settings)
    _write_csv(neighbourhood_files(country), folder)
    of_practices = dict(practice_files(country, for_registers))
    _write_csv(of_practices.items(), folder)
    _write_boundaries(country, of_practices[HIERARCHY_FILE], folder)
    _write_csv([projection_file(country, for_registers)], folder)
    write_survey(country, settings, for_survey, folder)


def _write_csv(files: Iterable[tuple[str, pd.DataFrame]], folder: Path) -> None:
    for name, frame in files:
        frame.to_csv(folder / name, index=False, lineterminator="\n")


def _write_boundaries(country: Country, hierarchy: pd.DataFrame, folder: Path) -> None:
    files = {
        "sub_icb": boundary_file(hierarchy["SUB_ICB_LOCATION_CODE"], "code"),
        "icb": boundary_file(hierarchy["ICB_CODE"], "code"),
        "Local_Authority_Districts": boundary_file(codes("E079", country.district, 5), "LAD22CD"),
    }
    for name, text in files.items():
        (folder / f"{name}.geojson").write_text(text)


def invent_country(settings: Generate) -> Country:
    return Country.invent(settings, _streams(settings)[0])


def write_survey(country: Country, settings: Generate, random: np.random.Generator, folder: Path) -> None:
    for year in (2013, 2014):
        survey = survey_file(draw_adults(country, settings.respondents // 2, random), year, random)
        survey.to_csv(folder / f"hse{year}ai.tab", sep="\t", index=False, lineterminator="\n")


def _streams(settings: Generate) -> list[np.random.Generator]:
    return np.random.default_rng(settings.seed).spawn(3)
