import pytest

from prevalence.errors import InputError
from prevalence.project import shipped_studies
from prevalence.study import Study, find_study, load_study
from support import write_study
from village import settings

FITTED = {"outcome": "x = 1", "terms": ["sex"]}


@pytest.mark.parametrize("name", shipped_studies())
def test_a_shipped_study_survives_being_stored(name):
    study = load_study(find_study(name))
    assert study.name == name
    assert Study.model_validate_json(study.model_dump_json()) == study


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"condtions": {}}, 'unknown key "condtions". Did you mean "conditions"'),
        ({"factors__smoking__levles": []}, 'factors.smoking: unknown key "levles". Did you mean "levels"'),
        ({"inputs__population__sex": None}, "inputs.population.sex: this is required"),
        ({"thresholds__low_coverage": 90}, "thresholds.low_coverage: .*less than or equal to 1, not 90"),
        ({"factors__Smoking": {"levels": ["a"]}}, "factors.Smoking: names take lower-case"),
        ({"factors__sex": None}, 'needs a factor named "sex"'),
        ({"factors__age_band__levels": ["young", "old"]}, 'level "young" must name its ages'),
        ({"factors__age_band__levels": ["16_60", "65_plus"]}, "overlap or leave a gap"),
        ({"factors__sex__levels": ["male", "male"]}, 'level "male" is listed twice'),
        ({"factors__sex__levels": {"f": {"codes": 1}, "m": {"codes": "01"}}}, 'code "1" is listed twice'),
        ({"factors__sex__levels": {"f": {"range": [0, 2]}, "m": {"range": [1, 3]}}}, "overlap"),
        ({"factors__sex__reference": "mal"}, 'reference "mal" is not a level. Did you mean "male"'),
        ({"factors__smoking__local": None}, "a condition uses it, so areas need it"),
        ({"factors__smoking__local__table": "smokin"}, '"smokin" is not declared. Did you mean "smoking"'),
        ({"factors__smoking__levels__yes": {}}, 'say which "columns"'),
        ({"factors__smoking__local": {"table": "smoking", "score": "s", "cut_points": [1, 2]}}, "need 1 cut_points"),
        ({"inputs__registers": None}, "nothing to compare with"),
        ({"inputs__population": None}, "areas need sex"),
        ({"areas__apportioned": ["district"]}, '"district" is not declared'),
        ({"conditions__cough__min_age": 12}, "must lie within the age bands"),
        ({"conditions__cough__terms": ["sex"]}, 'a "published" model takes no terms'),
        ({"conditions__cough__published__odds_ratios__smoking": {"no": 1}}, "add a value for yes"),
        ({"conditions__cough__published__odds_ratios__smoking": {"no": 2, "yes": 3}}, "has no reference"),
        ({"conditions__cough__published__odds_ratios__smoking__yes": [1, 3, 5]}, r"must read \[ratio, lower"),
        ({"conditions__cough__published__reference_shares__age_band": None}, "add age_band"),
        ({"factors__sex__levels": ["all"]}, 'cannot be named "all"'),
        ({"imputation": {"copies": 2}}, "at least 5 copies"),
        ({"conditions__cough": FITTED | {"screen": ["sex:smoking"]}}, "pairs of the model's factors"),
        ({"conditions__cough": FITTED | {"select": {"candidates": ["sex"]}}}, 'term "sex" is repeated'),
        ({"factors__any": {"collapses": "smoking", "levels": ["no"]}}, "no level takes yes"),
        ({"factors__any": {"levels": {"all": {"merges": ["no", "yes"]}}}}, 'Name that factor under "collapses"'),
        ({"conditions__cough": FITTED}, 'Add a "survey" section'),
        ({"conditions__cough": FITTED | {"terms": ["smokng"]}}, 'Did you mean "smoking"'),
        ({"conditions__cough": FITTED | {"terms": ["sex", "sex:smoking"]}}, 'needs the term "smoking" too'),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, changes, message):
    with pytest.raises(InputError, match=f"study.yml: .*{message}"):
        load_study(write_study(tmp_path, settings(**changes)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no settings"),
        ("a: 1\na: 2", "line 2: this key is repeated"),
        ("a: [1\nb: 2", "line 2"),
        ("extends: englnd", 'Did you mean "england"'),
    ],
)
def test_broken_yaml(tmp_path, text, message):
    (tmp_path / "study.yml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_study(tmp_path / "study.yml")


def test_yaml_keeps_what_looks_like_other_types():
    factors = load_study(find_study("nhanes")).factors
    assert list(factors["limiting_illness"].levels) == ["no", "yes"]
    assert next(iter(factors["age_band"].levels)) == "20_34"


def test_extending_merges_mappings_and_null_removes(tmp_path):
    changes = {"extends": "england", "conditions": {"depression": None}, "inputs": {"registers": {"file": "new.csv"}}}
    study = load_study(write_study(tmp_path / "mine", changes))
    assert study.name == "mine"
    assert list(study.conditions) == ["hypertension_diagnosed", "hypertension_undiagnosed"]
    assert (study.inputs.registers.file, study.inputs.registers.area) == (["new.csv"], ["PRACTICE_CODE"])


def test_a_circle_of_studies_is_refused(tmp_path):
    write_study(tmp_path / "b", {"extends": "../a"})
    with pytest.raises(InputError, match="extends itself"):
        load_study(write_study(tmp_path / "a", {"extends": "../b"}))
