"""Multilevel models against dense matrices and whole expansions, and all that they refuse."""

import json
import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.stats.design import Design
from prevalence.stats.multilevel import effective_weights
from shires import Shires, estimates_of, terms_of
from support import warnings, write_study
from warehouse import Warehouse

LEVELS = ("town", "district", "region", "country")


def with_gaps(shires):
    shires.survey["district"] = shires.survey["district"].mask(shires.survey["id"] % 400 == 0)
    return shires


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    shires = with_gaps(Shires())
    return shires, shires.warehouse(tmp_path_factory.mktemp("shires"))


class Dense:
    """The published model, with a column for every effect."""

    def __init__(self, shires, warehouse):
        self.effects = warehouse.query("from random_effects").set_index("area_code")
        coefficients = warehouse.query("from model_coefficients where model = 'multilevel'")["estimate"]
        self.estimates = np.r_[coefficients, self.effects["effect"]]
        self.cells, self.survey = shires.cells, shires.survey.dropna()
        by_district = self.cells.groupby("district")
        poverty = by_district.apply(lambda own: np.average(own["poverty"], weights=own["n"]))
        self.centre = poverty[self.survey["district"].unique()].mean()
        self.survey = self.survey.assign(poverty=self.survey["district"].map(poverty))

    def matrix(self, rows):
        inside = [(rows["district"] == code) | (rows["region"] == code) for code in self.effects.index]
        return np.column_stack([terms_of(rows), rows["poverty"] - self.centre, *inside])

    def at_the_fit(self):
        """The slope of the penalised log likelihood, and the sandwich round its curvature."""
        by_district = self.survey.groupby("district")["weight"]
        weights = self.survey["weight"] * by_district.transform("sum") / by_district.transform(lambda x: x @ x)
        matrix = self.matrix(self.survey)
        risk, penalty = expit(matrix @ self.estimates), np.r_[[0] * 5, self.effects["level_standard_deviation"] ** -2]
        residuals, spreads = (
            (weights * (self.survey["ill"] - risk)).to_numpy(),
            (weights * risk * (1 - risk)).to_numpy(),
        )
        curvature = matrix.T @ (spreads[:, None] * matrix) + np.diag(penalty)
        within = matrix.copy()
        for rows in by_district.indices.values():
            within[rows] -= np.average(matrix[rows], axis=0, weights=spreads[rows])
        # Each of the 6,000 was drawn alone, those with no district too.
        scores = np.pad(residuals[:, None] * within, [(0, 6000 - len(within)), (0, 0)])
        meat, bread = (
            curvature - within.T @ (spreads[:, None] * within) + 6000 * np.cov(scores.T),
            np.linalg.inv(curvature),
        )
        return matrix.T @ residuals - penalty * self.estimates, bread @ meat @ bread


def test_estimates_and_errors_at_every_level_are_those_of_the_whole_matrix(built):
    dense, ours = Dense(*built), estimates_of(built[1])
    slope, covariance = dense.at_the_fit()
    assert np.abs(slope[5:]).max() < 1e-8
    matrix = dense.matrix(dense.cells)
    assert dense.effects["standard_error"].tolist() == pytest.approx(np.sqrt(np.diag(covariance)[5:]), rel=1e-8)
    risk = expit(matrix @ dense.estimates)
    for level in LEVELS:
        for code, rows in dense.cells.groupby(level).indices.items():
            shares = dense.cells["n"].to_numpy()[rows] / dense.cells["n"][rows].sum()
            gradient = (shares * risk[rows] * (1 - risk[rows])) @ matrix[rows]
            assert ours.loc[code, "prevalence"] == pytest.approx(shares @ risk[rows], abs=1e-10)
            assert ours.loc[code, "model_standard_error"] == pytest.approx(
                np.sqrt(gradient @ covariance @ gradient), rel=1e-7
            )
    assert set(ours["method"]) == {"multilevel"}
    assert built[1].failing_tests() == []


def test_the_papers_estimate_stays_in_the_unadjusted_column(built, tmp_path):
    plain = Shires()
    del plain.condition["multilevel"]
    theirs, ours = estimates_of(plain.warehouse(tmp_path)), estimates_of(built[1])
    assert ours["unadjusted_prevalence"].tolist() == pytest.approx(theirs["prevalence"].tolist(), abs=1e-10)
    assert (ours["prevalence"] - theirs["prevalence"]).abs().max() > 0.05
    assert theirs[["is_unsurveyed", "is_extrapolated"]].isna().all(axis=None)


def test_areas_beyond_the_survey_are_flagged_and_less_certain(built):
    (shires, warehouse), ours, dense = built, estimates_of(built[1]), Dense(*built)
    missed = shires.towns.query("region == 'R5' or district == 'D00'")
    assert set(ours.index[ours["is_unsurveyed"]]) == {*missed["town"], *missed["district"], "R5"}
    districts = ours[ours["area_level"] == "district"]
    on_log_odds = districts["standard_error"] / districts["prevalence"] / (1 - districts["prevalence"])
    assert on_log_odds[districts["is_unsurveyed"]].min() > on_log_odds[~districts["is_unsurveyed"]].max()
    is_outside = ~shires.towns["poverty"].between(dense.survey["poverty"].min(), dense.survey["poverty"].max())
    assert ours.loc[shires.towns["town"], "is_extrapolated"].tolist() == is_outside.tolist()
    for words in ("15 of 72 areas lie where", f"{is_outside.sum()} of 72 areas have a covariate", "15 of 6,000 resp"):
        assert words in warnings(warehouse)


def test_the_drivers_are_shapleys_values_by_brute_force(built):
    dense, towns = Dense(*built), built[0].towns.set_index("town")
    people = built[0].people.pivot_table("n", "town", ["sex", "age"])
    sizes, effects = people.sum(axis=1), dense.effects["effect"]
    intercept, male, old, smoker, slope = dense.estimates[:5]
    # Each driver's values of the log odds, and each town's chance of each.
    drivers = {
        "age_sex": ([0, old, male, male + old], people.div(sizes, axis=0).to_numpy()),
        "smoking": ([0, smoker], towns[["others", "smokers"]].to_numpy() / 100),
        "poverty": (slope * (towns["poverty"] - dense.centre), np.eye(72)),
        "area_effects": (towns["district"].map(effects) + towns["region"].map(effects), np.eye(72)),
    }
    risks = expit(intercept + sum(np.ix_(*(np.array(values) for values, _ in drivers.values()))))

    def prevalence(own):
        mixes = (x if name in own else np.tile(sizes @ x / sizes.sum(), (72, 1)) for name, (_, x) in drivers.items())
        return np.einsum("abcd,ta,tb,tc,td->t", risks, *mixes, optimize=True)

    ours = built[1].query("from prevalence_drivers where area_level = 'town'")
    for name in drivers:
        others = [own for size in range(4) for own in combinations(set(drivers) - {name}, size)]
        values = sum((prevalence({*own, name}) - prevalence(own)) / 4 / math.comb(3, len(own)) for own in others)
        expected = values - sizes @ values / sizes.sum()
        assert ours[ours["driver"] == name]["contribution"].tolist() == pytest.approx(expected, abs=1e-9)


def test_a_forecast_of_even_growth_keeps_the_prevalence_and_its_error(tmp_path):
    shires = Shires()
    source = shires.settings["inputs"]["population"] | {"file": "later.csv", "year": "year"}
    shires.settings["inputs"]["projections"] = source
    shires.settings["forecast"] = {"base_year": 2020, "years": [2030]}
    warehouse, people = shires.warehouse(tmp_path), shires.people
    pd.concat([people.assign(year=2020), people.assign(year=2030, n=2 * people["n"])]).to_csv(tmp_path / "later.csv")
    query = "select area_key, prevalence, standard_error from {} order by all"
    today, later = (warehouse.query(query.format(x)) for x in ("prevalence_estimates", "prevalence_forecasts"))
    pd.testing.assert_frame_equal(later, today, rtol=1e-9)


def applying(shires, folder, text):
    shires.write(folder)
    (folder / "model.json").write_text(text)
    shires.condition["model_file"], shires.settings["survey"] = "model.json", None
    return Warehouse(write_study(folder, shires.settings))


def test_a_model_file_carries_the_whole_model(built, tmp_path):
    [(_, text)] = built[1].ref("model_files").fetchall()
    assert json.loads(text)["format_version"] == 2
    applied = applying(Shires(), tmp_path, text)
    for table in ("prevalence_estimates", "random_effects", "prevalence_drivers"):
        pd.testing.assert_frame_equal(applied.query(f"from {table}"), built[1].query(f"from {table}"), atol=1e-10)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"poverty"', '"povety"', 'covariates: "povety" is not declared'),
        ('"region"', '"county"', 'the model file\'s area level: "county" is not declared'),
        ('"loadings": [0.0, ', '"loadings": [', "one loading for each coefficient"),
        ('"D02"', '"D01"', "no area may have two"),
    ],
)
def test_a_model_file_that_does_not_fit_is_refused(built, tmp_path, old, new, message):
    [(_, text)] = built[1].ref("model_files").fetchall()
    with pytest.raises(InputError, match=message):
        applying(Shires(), tmp_path, text.replace(old, new)).ref("study")


def test_imputed_copies_are_pooled_and_widen_the_interval(built, tmp_path):
    shires = Shires()
    shires.survey.loc[shires.survey["id"] % 2 == 0, "smoking"] = None
    query = "from model_coefficients where model = 'multilevel' and term = 'smoking'"
    [whole], [halved] = (one.query(query).to_dict("records") for one in (built[1], shires.warehouse(tmp_path)))
    assert 1.15 < halved["standard_error"] / whole["standard_error"] < 1.9
    assert halved["estimate"] == pytest.approx(0.6, abs=2 * halved["standard_error"])


def test_clustering_lowers_the_effective_size():
    """Each person is listed four times in one PSU, which adds nothing."""
    random = np.random.default_rng(0)
    rows = pd.DataFrame({"psu": range(2000), "area": np.arange(2000) % 5, "residual": random.normal(size=2000)})
    rows = rows.loc[rows.index.repeat(4)].assign(stratum=1, weight=3.0)
    design = Design.of(rows["stratum"], rows["psu"], rows["weight"], np.ones(8000, dtype=bool), "fail")
    weights = effective_weights(design, rows["area"].to_numpy(), rows["residual"].to_numpy())
    assert weights.sum() == pytest.approx(2000, rel=1e-3)


def test_the_outcome_of_a_lone_respondent_leaves_no_trace(tmp_path):
    """The papers' coefficients rest on everyone. The multilevel model must not let the area's effect be worked out."""
    effects = []
    for outcome in (0, 1):
        shires = Shires()
        shires.survey.loc[0, ["district", "region", "ill"]] = ["D00", "R0", outcome]
        effects.append(shires.warehouse(tmp_path / str(outcome)).query("from random_effects").set_index("area_code"))
    pd.testing.assert_frame_equal(*effects, atol=1e-9)
    assert effects[0].loc["D00", "is_unsurveyed"]


def test_small_areas_that_are_many_together_inform_the_fit_and_show_no_effect(tmp_path):
    shires = Shires(respondents=300)
    shires.settings["survey"]["areas"] = {"town": "town"}
    effects = shires.warehouse(tmp_path).query("from random_effects").set_index("area_code")
    sizes = shires.survey["town"].value_counts()
    assert effects["respondents"].dropna().to_dict() == sizes[sizes >= 5].to_dict()
    assert (effects.loc[sizes.index[sizes < 5], "effect"] == 0).all()


def test_a_town_with_no_covariate_has_no_estimate(tmp_path):
    shires = Shires()
    shires.towns.loc[7, "poverty"] = None
    warehouse = shires.warehouse(tmp_path)
    assert warehouse.query("select area_code, explanation from excluded_areas").to_numpy().tolist() == [
        ["T07", "It has no data for: poverty."]
    ]
    assert "towns.csv: 1 of 72 areas have no poverty" in warnings(warehouse)


def test_a_covariate_is_in_any_unit(built, tmp_path):
    shires = with_gaps(Shires())
    shires.settings["covariates"]["poverty"]["value"] = "5000 - poverty * 10000"
    pd.testing.assert_frame_equal(estimates_of(shires.warehouse(tmp_path)), estimates_of(built[1]), rtol=1e-8)


def test_with_no_prior_and_no_differences_the_effects_vanish(tmp_path):
    shires = Shires()
    one = shires.survey.query("district == 'D01'")
    shires.survey = pd.concat(one.assign(district=f"D{n:02}", region=f"R{n // 4}") for n in range(16))
    shires.condition["multilevel"] = {"prior": False}
    assert shires.warehouse(tmp_path / "a").query("from random_effects")["level_standard_deviation"].max() < 1e-5
    shires.condition["multilevel"] = {}
    assert shires.warehouse(tmp_path / "b").query("from random_effects")["level_standard_deviation"].min() > 0.02


def test_the_bootstrap_is_left_out_with_a_warning(tmp_path):
    shires = Shires()
    shires.settings["bootstrap"] = {"replicates": 40}
    warehouse = shires.warehouse(tmp_path)
    assert estimates_of(warehouse)["bootstrap_standard_error"].isna().all()
    assert 'no bootstrap, which cannot go with "multilevel"' in warnings(warehouse)


def with_numbers(shires):
    shires.towns["district"] = shires.towns["district"].str[1:]
    shires.survey["district"] = shires.survey["district"].str[1:].astype(int)


def test_codes_that_lost_their_zeros_can_be_padded(built, tmp_path):
    with_numbers(shires := Shires())
    with_gaps(shires).settings["survey"]["areas"]["district"] = {"column": "district", "pad": 2}
    ours, theirs = estimates_of(shires.warehouse(tmp_path)), estimates_of(built[1])
    assert ours["prevalence"].tolist() == pytest.approx(theirs["prevalence"].tolist())


def far_covariate(shires):
    rows("towns", poverty=lambda own: own["poverty"].mask(own["town"] == "T70", 9999))(shires)
    setting("inputs", "tables", "towns", "ranges", to={"poverty": [0, 9999]})(shires)


def a_corner(shires):
    is_kept = shires.people["town"] < "T12"
    shires.people["n"] = shires.people["n"].where(is_kept, 1)


def setting(*keys, to):
    def change(shires):
        place = shires.settings
        for key in keys[:-1]:
            place = place.setdefault(key, {})
        place[keys[-1]] = to

    return change


def rows(table, query=None, **columns):
    return lambda shires: setattr(shires, table, getattr(shires, table).query(query or "town != ''").assign(**columns))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (setting("estimation", "joint", to="raked"), "multilevel: .* raking replaces"),
        (setting("estimation", "area_effects", to=True), "multilevel: estimation.area_effects would count"),
        (setting("survey", "areas", to={}), "must name each respondent's area"),
        (setting("survey", "areas", to={"distrct": "district"}), 'Did you mean "district"'),
        (setting("conditions", "cough", "multilevel", "levels", to=["town"]), '"town" is not declared'),
        (setting("covariates", "smoking", to={"table": "towns", "value": "smokers"}), "already called"),
        (setting("covariates", "poverty", "value", to="povety"), "towns.csv: covariates.poverty.value cannot be"),
        (setting("covariates", "poverty", "value", to="district"), "towns.csv: .* not a number"),
        (setting("inputs", "tables", "towns", "area", to="poverty"), "towns.csv"),
        (with_numbers, 'survey.csv: 9 of its 19 codes .* "1" for "01": set "pad"'),
        (lambda shires: (with_numbers(shires), setting("survey", "missing", to=[9])(shires)), "may be a real value"),
        (rows("survey", district=lambda own: "x" + own["district"]), "19 of its 19 codes for district are of no area"),
        (rows("survey", district=None), "column district is missing for everyone"),
        (rows("survey", "region < 'R2'"), 'survey.csv: .* 2 areas of the level "region"'),
        (rows("survey", "district in ('D01', 'D04', 'D08', 'D12')"), "as many areas of district as of region"),
        (rows("survey", region=lambda own: own["region"].mask(own["id"] == 0, "R5")), "not nested"),
        (rows("survey", district=lambda own: own["district"].replace("D05", "D99")), "no value for the district D99"),
        (rows("towns", poverty=3.5), "is 3.5 in every area"),
        (
            rows("towns", poverty=lambda own: np.where(own["district"] == "D23", 20, 12.3)),
            "the same in all the survey's",
        ),
        (rows("towns", poverty=lambda own: own["poverty"].mask(own["town"] == "T70", 9999)), 'has "9999.0".*far from'),
        (far_covariate, "value in T70 is so far"),
        (a_corner, "cover little of the district"),
    ],
)
def test_what_cannot_work_is_refused_by_name(tmp_path, change, message):
    change(shires := Shires())
    with pytest.raises(InputError, match=message):
        shires.warehouse(tmp_path).ref("prevalence_estimates")
