"""On drawn studies, try to solve for what is withheld from all the published tables together."""

from itertools import combinations

import numpy as np
import pytest
from scipy.special import expit

from prevalence.stats.exposure import is_exposed
from shires import Shires
from small_studies import draw

SMALL, FEWEST = "P11", 5


def is_solvable(equations, wanted):
    """Whether the linear form `wanted` is a combination of the rows of `equations`."""
    return np.linalg.matrix_rank(np.vstack([equations, wanted]), 1e-7) == np.linalg.matrix_rank(equations, 1e-7)


def published_numbers(warehouse):
    numbers = {}
    for table, kind in warehouse.ref("release_contents").fetchall():
        if kind == "table" and table != "build_info":
            rows = warehouse.ref(table).df()
            numbers |= {f"{table}.{x}": rows[x].fillna(-1).to_numpy(float) for x in rows.select_dtypes("number")}
    return numbers


def with_a_withheld_area(seed):
    """It has few cases of a cough, and enough of something common."""
    fixed = {"withholds": True, "benchmark": None, "form": "csv", "practices": 12, "covered_districts": 4}
    fixed |= {"source": ["published", "fitted", "model_file"][seed % 3], "multilevel": None, "bootstraps": False}
    study = draw(seed, **fixed, rakes=False, has_area_effects=seed % 3 == 1, sexes=None, qof_sexes=None)
    rates = {"per": 100, "values": {"all": {"16-44": 97, "45+": 98}}}
    study.settings["conditions"]["common"] = {"published": {"source": "made up", "rates": rates}}
    study.settings["thresholds"]["withhold_below"] = int(0.85 * study.people()[SMALL])
    study.files["homes"]["n"] *= np.where(study.files["homes"]["practice"] == SMALL, 2, 1)
    own = study.files["qof"]["practice"] == SMALL
    study.files["qof"].loc[own, "n"] = study.settings["thresholds"]["withhold_below"] + 2
    study.files["qof"].loc[study.files["qof"]["practice"] == "P03", "n"] = 4
    return study


def larger(files):
    for name, column in [("people", "n"), ("homes", "n"), ("qof", "list")]:
        files[name].loc[files[name]["practice"] == SMALL, column] *= 1.5


def with_fewer_elders(files):
    rows = files["people"]
    rows.loc[(rows["practice"] == SMALL) & (rows["age"] == "45-64"), "n"] -= 2


def with_another_register(files):
    files["qof"].loc[files["qof"]["practice"] == "P03", "n"] -= 1


@pytest.mark.parametrize("seed", range(4))
def test_no_withheld_count_can_be_solved_for(seed, tmp_path):
    """Each published number is an equation in the unknowns, whose terms are found by moving each unknown in turn."""
    study = with_a_withheld_area(seed)
    warehouse = study.warehouse(tmp_path)
    assert set(warehouse.query("from excluded_areas where reason = 'withheld'")["area_code"]) == {SMALL}
    assert warehouse.query("from qof_comparison where area_code = 'P03'")["status"].item() == "withheld"
    known, unknowns, moves = published_numbers(warehouse), [larger, with_fewer_elders, with_another_register], []
    assert len(known) > 200
    for move in unknowns:
        other = study.copy()
        move(other.files)
        numbers = published_numbers(other.warehouse(tmp_path / move.__name__))
        moves.append({name: (numbers[name] - own) / np.maximum(np.abs(own), 1) for name, own in known.items()})
    equations = np.column_stack([np.concatenate([*own.values()]) for own in moves])
    telling = sorted({name for own in moves for name, change in own.items() if (np.abs(change) > 1e-9).any()})
    assert [is_solvable(equations, wanted) for wanted in np.eye(3)] == [False] * 3, telling
    assert telling == []


def small_survey(seed):
    """Few enough kinds of respondent for the curves' steps to tell them apart, and some that are rare."""
    random, shires = np.random.default_rng(seed), Shires(seed, respondents=500)
    factors = {"bmi": [0.6, 0.32, 0.08], "ethnicity": [0.85, 0.15]}
    for name in list(factors)[: 1 + seed % 2]:
        levels = list("abc")[: len(factors[name])]
        shires.survey[name] = random.choice(levels, 500, p=factors[name])
        shires.settings["factors"][name] = {"levels": levels, "survey_only": True}
        shires.condition["terms"].append(name)
    shires.survey["weight"] = 1.0
    del shires.condition["multilevel"], shires.settings["covariates"], shires.settings["survey"]["areas"]
    return shires


def published_groups(warehouse, cells):
    """[group, cell]: every group of respondents whose number of cases some table tells."""
    groups = [cells[name] == level for name in cells.columns.drop("people") for level in cells[name].unique()]
    for model in ("complete", "local"):
        rows = warehouse.query(f"from model_coefficients where model = '{model}'")
        terms = cells.assign(intercept="all")
        risks = expit(sum(row.estimate * (terms[row.term] == row.level) for row in rows.itertuples()))
        cut_offs = warehouse.query(f"from model_roc_curves where model = '{model}'")["cut_off"].unique()
        sizes = warehouse.query(f"from model_calibration where model = '{model}'")["respondents"]
        up_to = risks.map(cells["people"].groupby(risks).sum().cumsum())
        groups += [*(risks < cut_off for cut_off in cut_offs), *(up_to <= size for size in sizes.cumsum())]
    return np.array(groups, dtype=float)


def few_people(people):
    """Every set of cells that holds too few, as a row of 0s and 1s."""
    small = np.flatnonzero(people < FEWEST)
    for chosen in (list(own) for size in range(1, FEWEST) for own in combinations(small, size)):
        if people[chosen].sum() < FEWEST:
            yield np.isin(np.arange(len(people)), chosen)


@pytest.mark.parametrize("seed", range(6))
def test_the_cases_among_a_few_respondents_cannot_be_solved_for(seed, tmp_path):
    shires = small_survey(seed)
    survey = shires.survey.assign(age_band=np.where(shires.survey["age"] < 45, "16_44", "45_plus"))
    cells = survey.groupby(shires.condition["terms"]).size().rename("people").reset_index()
    groups, secrets = published_groups(shires.warehouse(tmp_path), cells), list(few_people(cells["people"].to_numpy()))
    assert secrets
    assert [cells[own].to_dict("records") for own in secrets if is_solvable(groups, own)] == []


def test_leverage_finds_every_few_people_whom_brute_force_can_isolate():
    random, isolated, cleared = np.random.default_rng(0), 0, 0
    for _ in range(150):
        size = random.integers(4, 11)
        people, parents = random.integers(1, FEWEST, size).astype(float), random.integers(2, size=size)
        amounts = random.integers(3, size=(size, random.integers(1, 3))).astype(float)
        sums = np.vstack([parents == 0, parents == 1, amounts.T])
        at_risk = is_exposed(people, [parents], FEWEST, amounts)
        cleared += not at_risk.any()
        for own in filter(lambda own, sums=sums: is_solvable(sums, own), few_people(people)):
            isolated += 1
            assert at_risk[own].any()
    assert min(isolated, cleared) > 10
