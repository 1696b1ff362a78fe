"""`prevalence schema` and `prevalence init`."""

import copy
import json
import re

import pytest
from jsonschema import Draft7Validator
from pydantic import BaseModel

from prevalence.cli import main
from prevalence.project import shipped_studies
from prevalence.study import load_study
from prevalence.study.plain_yaml import read_mapping
from prevalence.study.schema import HINTS, study_schema
from support import fingerprint, write_study
from village import SETTINGS

SHIPPED = shipped_studies()
VALIDATOR = Draft7Validator(study_schema())


def sections(typed, checked, place=()):
    """The place of each mapping in a file whose keys are fixed, found from the checked study and not the schema."""
    if isinstance(typed, dict) and isinstance(checked, BaseModel | dict):
        if isinstance(checked, BaseModel):
            yield place, type(checked)
        for key, value in typed.items():
            yield from sections(
                value, dict(checked).get("all_conditions" if key == "conditions" else key), (*place, key)
            )


def test_the_printed_schema_is_a_valid_one_with_every_key(capsys):
    assert main(["schema"]) == 0
    Draft7Validator.check_schema(schema := json.loads(capsys.readouterr().out))
    assert set(schema["properties"]) == {"extends", *load_study(SHIPPED["demo"]).model_dump()} >= set(HINTS)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_study_fits_the_schema_until_a_key_is_misspelt(name):
    typed = read_mapping(SHIPPED[name])
    VALIDATOR.validate(typed)
    one_of_each_kind = {kind: place for place, kind in sections(typed, load_study(SHIPPED[name]))}
    assert len(one_of_each_kind) > 1
    for place in one_of_each_kind.values():
        section = misspelt = copy.deepcopy(typed)
        for key in place:
            section = section[key]
        section["lable"] = "x"
        assert not VALIDATOR.is_valid(misspelt), place


@pytest.mark.parametrize(
    ("changes", "is_valid"),
    [
        ({"survey": None, "conditions": {"chd": None, "diabetes": {"published": None}}}, True),
        ({"factors": {"sex": {"levels": [1, "two"], "missing": -9}}}, True),
        ({"factors": {"sex": {"levels": {"male": None, "female": {"codes": [2, True]}}}}}, True),
        ({"inputs": {"lookups": {"lsoa": {"geographies": {"ward": {"code": "WD22CD"}}}}}}, True),
        ({"conditions": {"chd": {"published": {"odds_ratios": {"sex": {"male": "high"}}}}}}, False),
        ({"factors": {"bmi": {"levels": {"low": {"range": [1, 2, 3]}}}}}, False),
        ({"conditions": {"Chest Pain": {}}}, False),
        ({"bootstrap": {"resample": "households"}}, False),
        ({"thresholds": {"low_coverage": 90}}, False),
    ],
)
def test_changes_to_another_study(changes, is_valid):
    assert VALIDATOR.is_valid({"extends": "demo"} | changes) == is_valid


def test_a_study_that_extends_nothing_needs_its_main_sections():
    assert VALIDATOR.is_valid(SETTINGS)
    assert not VALIDATOR.is_valid({key: SETTINGS[key] for key in ("inputs", "factors")})


@pytest.mark.parametrize("name", [*SHIPPED, "own study"])
def test_a_new_study_is_the_old_one_under_a_new_name(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    source = SHIPPED.get(name) or write_study(tmp_path / name, SETTINGS)
    assert main(["init", "my study", "--from", name]) == 0
    assert re.match(r"Next: prevalence \w+ 'my study'", capsys.readouterr().out.splitlines()[-1])
    path = tmp_path / "my study/study.yml"
    schema_file = re.match(r"# yaml-language-server: \$schema=(.*)", text := path.read_text())[1]
    Draft7Validator(json.loads((path.parent / schema_file).read_text())).validate(read_mapping(path))
    expected = load_study(source).model_dump_json(exclude={"name"})
    assert load_study(path).name == "my study"
    assert load_study(path).model_dump_json(exclude={"name"}) == expected

    own, rest = text.split("Uncomment one to change it.\n")
    path.write_text(own + "\n" + re.sub(r"(?m)^# (?=[a-z ])", "", rest))
    assert "keep_releases" in read_mapping(path)
    assert load_study(path).model_dump_json(exclude={"name"}) == expected


@pytest.mark.parametrize("existing", ["study.yml", "study.schema.json"])
def test_init_overwrites_nothing(existing, tmp_path, capsys):
    (tmp_path / existing).write_text("mine")
    before = fingerprint(tmp_path)
    assert main(["init", str(tmp_path), "--from", "nhanes"]) == 1
    assert f"{existing} already exists" in capsys.readouterr().err
    assert fingerprint(tmp_path) == before
