import numpy as np
import pytest

from prevalence.errors import InputError
from prevalence.study import find_study
from prevalence.study.study import Generate
from prevalence.synthetic import write_inputs
from prevalence.synthetic.country import Country
from prevalence.synthetic.survey import draw_adults
from prevalence.synthetic.truth import adults, true_cases
from warehouse import Warehouse


def contents(folder, **settings):
    write_inputs(Generate(practices=10, respondents=200, **settings), folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_seed_decides_the_files(tmp_path):
    first = contents(tmp_path / "a")
    assert first == contents(tmp_path / "b")
    assert first["hse2013ai.tab"] != contents(tmp_path / "c", seed=2)["hse2013ai.tab"]


def test_real_files_are_never_overwritten(tmp_path):
    (tmp_path / "PREVALENCE_2425.csv").write_text("real")
    with pytest.raises(InputError, match="not generated"):
        contents(tmp_path)


def test_a_large_weighted_survey_finds_the_enumerated_truth():
    random = np.random.default_rng(5)
    country = Country.invent(Generate(practices=50), random)
    people = draw_adults(country, 400_000, random)
    for condition, cases in true_cases(country).items():
        surveyed = np.average(people[condition], weights=people["weight"])
        assert surveyed == pytest.approx(cases.sum() / adults(country).sum(), abs=0.002), condition
    assert not (people["hypertension_diagnosed"] & people["hypertension_undiagnosed"]).any()


@pytest.mark.parametrize(("dependence", "lowest", "highest"), [(0, -0.02, 0.02), (1, 0.2, 0.5)])
def test_dependence_ties_illness_to_age(dependence, lowest, highest):
    random = np.random.default_rng(5)
    people = draw_adults(Country.invent(Generate(dependence=dependence), random), 50_000, random)
    assert lowest < people["illness"].corr(people["age_band"]) < highest


def test_generated_files_mark_any_study_as_synthetic(generated, tmp_path):
    warehouse = Warehouse(find_study("england"), generated, tmp_path)
    assert warehouse.query("select distinct is_synthetic from prevalence_estimates")["is_synthetic"].tolist() == [True]
