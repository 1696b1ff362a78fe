"""Every value that a model reads is an answer or is missing, and means the same in each wave."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from prevalence.readers.sentinels import sentinels
from towns import PEOPLE, drawn, figure, respondents, stops, surveyed

TOLD = {1: 20, 2: 60, 7: 5, 9: 15}


@pytest.mark.parametrize(
    ("answers", "outcome", "missing"),
    [(TOLD, "x = 1", [7, 9]), ({150: 20, 120: 60, 999: 20}, "x >= 140", [999]), ({1: 20, 2: 60, 3: 20}, "x = 1", [3])],
)
def test_an_undeclared_refusal_is_never_an_answer(tmp_path, answers, outcome, missing):
    rows = respondents(x=answers)
    stops(surveyed(tmp_path, rows, outcome), f'survey.csv: column x has .*{missing[-1]}.*"x: {{missing')
    assert figure(surveyed(tmp_path, rows, outcome, survey__columns={"x": {"missing": missing}})) == pytest.approx(0.25)


@pytest.mark.parametrize("third", ["Don't know", "Prefer not to say", "Bad (very)", "B"])
def test_a_word_that_may_be_no_answer_or_the_same_one_is_refused(tmp_path, third):
    stops(surveyed(tmp_path, respondents(x={"bad": 20, "good": 60, third: 20}), "x = 'bad'"), "nothing says which")


def test_a_derived_variable_does_not_hide_its_columns(tmp_path):
    derive = {"copy": "x", "has_it": "case when copy = 1 then true else false end"}
    stops(surveyed(tmp_path, respondents(x=TOLD), "has_it", survey__derive=derive), "column x has 7, 9")


@pytest.mark.parametrize(
    ("answers", "outcome", "changes"),
    [
        ({1: 25, 2: 75}, "x = 1", {}),
        ({"Yes": 25, "No": 75}, "x = 'yes'", {}),
        ({"bad": 25, "fair": 25, "good": 50}, "x = 'bad'", {}),
        ({1: 10, 2: 20, 3: 45, 4: 15, 5: 10}, "x >= 4", {}),
        (TOLD, "case x when 1 then true when 2 then false end", {}),
        (TOLD, "x = 1", {"conditions__ill__eligible": "x in (1, 2)"}),
        (TOLD, "x = 1", {"survey__missing": [7, 9]}),
        ({1: 25, 2: 50, 3: 25}, "x = 1", {"survey__columns": {"x": {"missing": []}}}),
    ],
)
def test_values_that_leave_no_doubt_need_no_declaring(tmp_path, answers, outcome, changes):
    assert figure(surveyed(tmp_path, respondents(x=answers), outcome, **changes)) == pytest.approx(0.25)


@pytest.mark.parametrize("column", [{"range": [0, 27]}, {"codes": list(range(28))}, None])
def test_a_survey_wide_missing_code_does_not_take_real_scores(tmp_path, column):
    rows, changes = respondents(x={0: 63, 7: 9, 8: 9, 9: 9, 12: 10}), {"survey__missing": [7, 8, 9]}
    columns = {"x": column} if column else {}
    stops(
        surveyed(tmp_path, rows, "x >= 10", survey__columns=columns, **changes), 'column x has "7".*columns.x.missing'
    )
    own = {"x": (column or {}) | {"missing": []}}
    assert figure(surveyed(tmp_path, rows, "x >= 10", survey__columns=own, **changes)) == pytest.approx(0.1)


def test_a_code_is_no_measurement_of_a_factor(tmp_path):
    bmi = np.random.default_rng(0).normal(27, 5, 2000).round(1)
    rows = drawn(1, bmi=np.where(np.arange(2000) % 8, bmi, 999.96))
    obesity = {"survey": "bmi", "survey_only": True, "levels": {"no": {"range": [0, 30]}, "yes": {"range": [30, None]}}}
    changes = {"conditions__ill__terms": ["sex", "age_band", "obesity"]}
    stops(surveyed(tmp_path, rows, factors__obesity=obesity, **changes), "column bmi has 999.96, far from")
    warehouse = surveyed(tmp_path, rows, factors__obesity=obesity | {"missing": [999.96]}, **changes)
    assert len(warehouse.query("from stg_survey where exclusion = 'factor_missing'")) == 250


def with_covariate(folder, values, **table):
    codes = [f"T{number}" for number in range(len(values))]
    files = {"people": pd.concat(PEOPLE[:4].assign(area=code) for code in codes)}
    return surveyed(
        folder,
        drawn(2, town=np.resize(codes, 2000)),
        files=files | {"towns": pd.DataFrame({"area": codes, "income": values})},
        inputs__tables={"towns": {"file": "towns.csv", "area": "area"} | table},
        covariates={"income": {"table": "towns", "value": "income / 10000"}},
        survey__areas={"town": "town"},
        conditions__ill__multilevel={"covariates": ["income"]},
    )


def test_a_code_is_no_value_of_a_covariate(tmp_path):
    incomes = [-666666666, *range(30_000, 85_000, 5000)]
    stops(with_covariate(tmp_path, incomes), r'towns.csv: column income has "-666666666".*missing: \{income')
    scores = with_covariate(tmp_path, incomes, missing={"income": [-666666666]}).query("from mean_scores")["score"]
    assert sorted(scores) == [value / 10000 for value in incomes[1:]]
    with_covariate(tmp_path, incomes, ranges={"income": [-1e9, 1e9]}).gate()


def test_a_covariate_must_vary(tmp_path):
    stops(with_covariate(tmp_path, [123_000] * 12), "towns.csv: covariates.income.value is 12.3 in every area")


@pytest.mark.parametrize("seed", range(5))
def test_real_measurements_have_no_sentinels(seed):
    random = np.random.default_rng(seed)
    ages = (18 + random.gamma(4, 8, 3000)).astype(int)
    columns = [ages[ages < 104], np.minimum(ages, 80), random.normal(125, 18, 3000).round(), random.poisson(3, 3000)]
    columns += [random.lognormal(4.8, 0.6, 3000).round(), random.normal(0, 1, 50), random.integers(-3, 4, 500)]
    assert [sentinels(pd.Series(own).value_counts(), negatives_are_codes=True) for own in columns] == [[]] * 7


def test_an_outcome_that_is_unknown_only_for_those_without_it_is_refused(tmp_path):
    rows = respondents(told={1: 4, 2: 36, 1.5: 6, 2.5: 54}, glucose={100: 34, 140: 6, None: 60})
    rows["told"] //= 1
    outcome = "told = 1 or glucose >= 126"
    stops(surveyed(tmp_path, rows, outcome), '216 are left out.*34.8%.*25.0%.*"eligible: glucose is not null"')
    assert figure(surveyed(tmp_path, rows, outcome, conditions__ill__eligible="glucose is not null")) == pytest.approx(
        0.25
    )


def test_a_question_that_followed_a_yes_is_not_put_to_everyone(tmp_path):
    rows = respondents(ever={1: 15, 2: 85}, still={1: 10, 2: 5, None: 85})
    stops(surveyed(tmp_path, rows, "still = 1"), r'known only where ever = 1.*"outcome: ever = 1 and \(still = 1\)"')
    assert figure(surveyed(tmp_path, rows, "ever = 1 and (still = 1)")) == pytest.approx(0.1)


def test_a_subsample_and_a_question_for_some_ages_still_build(tmp_path):
    rows = respondents(chosen={1: 40, 0: 60}, ill={1: 10, 0: 30, None: 60})
    assert figure(surveyed(tmp_path, rows)) == pytest.approx(0.25)
    rows = respondents(in_subsample={1: 40, 0: 60}, ill={1: 20, 0: 20, None: 60})
    assert figure(surveyed(tmp_path, rows)) == pytest.approx(0.5)
    rows = respondents(ill={1: 60, 0: 40}).assign(is_old=lambda own: own["age"] > 64)
    rows["ill"] = rows["ill"].where(rows["is_old"])
    old = {"conditions__ill__min_age": 65, "conditions__ill__terms": ["sex"]}
    assert figure(surveyed(tmp_path, rows, **old)) == pytest.approx(0.6)


def labelled_waves(folder, second, **changes):
    waves = {"one": {1: "Yes", 2: "No"}, "two": second}
    for name, labels in waves.items():
        yes = next(code for code, label in labels.items() if label.lower().startswith("yes"))
        rows = respondents(told={yes: 40, 3 - yes: 60}).assign(wave=name)
        pyreadstat.write_dta(rows, folder / f"{name}.dta", variable_value_labels={"told": labels})
    return surveyed(folder, dict.fromkeys(waves), **changes)


def test_a_code_means_the_same_in_each_wave(tmp_path):
    swapped = {1: "No", 2: "Yes"}
    stops(
        labelled_waves(tmp_path, swapped, outcome="told = 1"),
        'two.dta: code 1 of told is labelled "no", and "yes" in one',
    )
    by_label = {"outcome": "told = 'yes'", "survey__columns": {"told": {"codes": ["yes", "no"]}}}
    assert figure(labelled_waves(tmp_path, swapped, **by_label)) == pytest.approx(0.4)
    recoded = {"outcome": "told = 1", "survey__waves__two__derive": {"told": "3 - told"}}
    assert figure(labelled_waves(tmp_path, swapped, **recoded)) == pytest.approx(0.4)
    reworded = {1: "YES, by a doctor", 2: "No, never"}
    assert figure(labelled_waves(tmp_path, reworded, outcome="told = 1")) == pytest.approx(0.4)


def test_waves_have_weights_on_one_scale(tmp_path):
    waves = {"one": respondents(ill={1: 30, 0: 70}).assign(w=1), "two": respondents(ill={1: 20, 0: 80}).assign(w=1e6)}
    stops(
        surveyed(tmp_path, waves, survey__design__weight="w"), r"two.csv: its weights are 1,000,000 times.*w / 1e\+06"
    )
    rescaled = {"survey__design__weight": "w", "survey__waves__two__derive": {"w": "w / 1e+06"}}
    assert figure(surveyed(tmp_path, waves, **rescaled)) == pytest.approx(0.25)


def test_a_survey_speaks_only_for_its_own_ages(tmp_path):
    rows = drawn(3, ages=(20, 70))
    stops(surveyed(tmp_path, rows), 'survey.csv: the respondents for "ill" end at age 69.*65_plus.*"max_age: 69"')
    stops(surveyed(tmp_path, drawn(3), conditions__ill__eligible="age >= 45"), 'start at age 45.*"min_age: 45"')
    people = pd.concat([PEOPLE.replace("65+", "65-69"), PEOPLE.query("age == '65+'").assign(age="70+")])
    assert (
        figure(surveyed(tmp_path, rows, files={"people": people}, conditions__ill__max_age=69), "population") == 15600
    )
    surveyed(tmp_path, rows, survey__top_age=69).gate()
    surveyed(tmp_path, drawn(3).assign(age=lambda own: own["age"].clip(upper=70))).gate()
