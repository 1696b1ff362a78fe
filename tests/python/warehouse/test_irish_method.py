"""The Irish and Scottish studies from their raw files, against the same sums done in pandas and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy.special import expit, logit

from prevalence.errors import InputError
from prevalence.study import find_study
from support import write_study
from village import village
from warehouse import Warehouse

BANDS = ["18_34", "35_44", "45_54", "55_64", "65_74", "75_plus"]
QUICK = {"extends": "ireland", "bootstrap": {"replicates": 40}}


def banded(ages):
    return pd.cut(ages, [18, 35, 45, 55, 65, 75, 200], right=False, labels=BANDS).astype(str)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ireland")


@pytest.fixture(scope="module")
def ireland(folder):
    """Diabetes mixes two factors from the survey with one that areas have."""
    diabetes = {"select": None, "terms": ["age_band", "bmi", "employment", "deprivation"]}
    return Warehouse(write_study(folder, QUICK | {"conditions": {"diabetes": diabetes}}))


@pytest.fixture(scope="module")
def files(ireland, folder):
    ireland.ref("study")
    return lambda name: pd.read_csv(folder / "work/generated" / f"{name}.csv")


@pytest.fixture(scope="module")
def people(files):
    rows = files("survey")
    rows = rows.assign(band=banded(rows["age"]), sex=rows["sex"].map({1: "male", 2: "female"}))
    both = rows.dropna(subset="bmi_measured").groupby(["sex", "band"])[["bmi_measured", "bmi_reported"]].sum()
    rows = rows.join((both["bmi_measured"] / both["bmi_reported"]).rename("ratio"), on=["sex", "band"])
    bmi = rows["bmi_measured"].fillna(rows["bmi_reported"] * rows["ratio"])
    work = np.select([rows["employment"] <= 3, rows["employment"] == 6], ["in", "seeking"], "out")
    return rows.assign(bmi=np.digitize(bmi, [25, 30]), work=work, y=(rows["diabetes"] == 1).astype(float))


@pytest.fixture(scope="module")
def area_quintiles(files):
    zones = files("zones")
    means = zones.groupby("area").apply(lambda own: np.average(own["deprivation_score"], weights=own["population"]))
    cut_offs = zones["deprivation_score"].quantile([0.2, 0.4, 0.6, 0.8])
    return pd.DataFrame({"score": means, "quintile": np.digitize(means, cut_offs) + 1})


def test_an_areas_deprivation_is_its_mean_score_on_the_zones_cut_offs(ireland, area_quintiles):
    rows = ireland.query("from area_scores")
    names = np.array(["least_deprived", "less_deprived", "middle", "more_deprived", "most_deprived"])
    assert rows["score"].tolist() == pytest.approx(area_quintiles["score"].tolist())
    assert rows["level"].tolist() == names[area_quintiles["quintile"] - 1].tolist()


def test_self_reports_are_corrected_by_age_and_sex(ireland, people):
    rows = ireland.query("from model_adjustments where condition = 'diabetes' and adjustment = 'self_report_ratio'")
    assert rows["estimate"].tolist() == pytest.approx(people.groupby(["sex", "band"])["ratio"].first().tolist())
    assert rows["respondents"].sum() == 2170


def test_steps_3_and_4_with_false_negatives_and_a_forecast(ireland, files, people, area_quintiles):
    formula = "y ~ band + C(bmi) + work + C(area_deprivation)"
    fit = smf.glm(formula, people, family=sm.families.Binomial(), var_weights=people["weight"]).fit(tol=1e-12)
    examined = people.dropna(subset="exam_weight")
    outcomes = [examined["y"].astype(bool) | (examined["diabetes_medicine"] == 1), examined["y"]]
    shift = np.subtract(*(logit(np.average(y, weights=examined["exam_weight"])) for y in outcomes))
    projected = files("projections").query("scenario == 'M2F1 Traditional' and area_code == 'RA2'")

    def by_stratum(rows, column):
        years = rows.loc[rows.index.repeat(5)]
        ages = years["age_group"].str.extract(r"(\d+)")[0].astype(int).to_numpy() + np.arange(len(years)) % 5
        return (years[column] / 5).groupby([years["sex"], banded(pd.Series(ages, years.index))]).sum()

    local = people.assign(area_deprivation=area_quintiles["quintile"]["LHO07"])
    risks = (fit.predict(local) * people["weight"]).groupby([people["sex"], people["band"]]).sum()
    risks /= people.groupby(["sex", "band"])["weight"].sum()
    risks = expit(logit(risks) + shift * (risks.index.get_level_values("band") >= "45"))
    cases = (risks * by_stratum(files("population").query("area == 'LHO07'"), "people")).dropna()
    growth = np.divide(*(by_stratum(projected.query(f"year == {year}"), "population") for year in (2020, 2006)))

    where = "where condition = 'diabetes' and area_code = 'LHO07'"
    estimate = ireland.query(f"from prevalence_estimates {where}").iloc[0]
    forecast = ireland.query(f"from prevalence_forecasts {where} and year = 2020 and scenario like 'M2%'").iloc[0]
    assert shift > 0
    assert estimate["method"] == "independent, false negatives"
    assert estimate["cases"] == pytest.approx(cases.sum(), rel=1e-8)
    assert forecast["cases"] == pytest.approx((cases * growth).sum(), rel=1e-8)
    assert forecast["lower_95"] < forecast["prevalence"] < forecast["upper_95"]


def test_the_false_negatives_error_is_that_of_a_bootstrap_and_widens_the_interval(ireland, people):
    examined = people.dropna(subset="exam_weight")
    weights = np.random.default_rng(1).poisson(size=(4000, len(examined))) * examined["exam_weight"].to_numpy()
    outcomes = [np.maximum(examined["y"], examined["diabetes_medicine"] == 1), examined["y"]]
    shifts = np.subtract(*(logit(weights @ y.to_numpy(float) / weights.sum(axis=1)) for y in outcomes))
    error = ireland.query("from model_adjustments where adjustment = 'false_negatives'")["standard_error"].item()
    assert error == pytest.approx(shifts.std(), rel=0.1)

    where = "where condition = 'diabetes' and area_level = 'country'"
    old = ireland.query(f"from prevalence_by_age_sex {where} and age_band >= '45'")
    variances = ireland.query(f"from area_totals {where} and period_id = 0").iloc[0]
    added = (error * (old["cases"] * (1 - old["prevalence"])).sum()) ** 2
    assert variances["model_variance"] - variances["coefficient_variance"] == pytest.approx(added, rel=0.02)


def test_total_diabetes_is_the_subsamples_own(ireland, people):
    examined = people.dropna(subset="exam_weight")
    has_it = examined.eval("diabetes == 1 or diabetes_medicine == 1 or hba1c >= 6.5")
    direct = ireland.query("from direct_estimates where condition = 'diabetes_total' and breakdown = 'all'").iloc[0]
    assert direct["respondents"] == 1207
    assert direct["prevalence"] == pytest.approx(np.average(has_it, weights=examined["exam_weight"]))


def test_the_chosen_candidate_is_the_local_model_and_has_its_errors(ireland):
    candidates = ireland.query("from model_candidates").set_index("is_final")
    terms = ireland.query("from model_terms where condition = 'chd'").groupby("model")["term"].agg(set)
    errors = ireland.query("from prevalence_estimates where condition = 'chd' and area_code like 'LHO%'")

    assert set(candidates.loc[True, "terms"].split(", ")) == terms["local"]
    assert set(candidates["terms"].iloc[-1].split(", ")) == terms["complete"]
    assert candidates.loc[True, "largest_relative_error"] == pytest.approx(
        (errors["model_standard_error"] / errors["prevalence"]).max()
    )
    assert len(errors) == 32
    assert ireland.query("select distinct scenario from prevalence_forecasts").size == 3
    assert ireland.failing_tests() == []


def test_small_risk_groups_are_not_published(ireland):
    groups = ireland.query("from risk_groups where condition = 'diabetes'")
    shown = groups.dropna(subset="levels")
    assert 0 < len(shown) < len(groups)
    assert shown["respondents"].min() >= 5
    assert shown.groupby(["sex", "age_band"])["share"].sum().tolist() == pytest.approx(
        [1] * shown.groupby(["sex", "age_band"]).ngroups
    )


def test_each_candidate_has_residuals_of_the_size_that_their_errors_say(ireland, people):
    """The first has age alone, so each band's prediction is its own prevalence."""
    rows = ireland.query("from model_residuals where condition = 'chd'")
    assert set(rows["candidate"]) == set(ireland.query("from model_candidates where condition = 'chd'")["candidate"])
    assert set(rows.groupby("candidate")["respondents"].sum()) == {len(people)}
    assert rows.query("candidate == 1")["residual"].abs().max() < 1e-8
    assert 0.3 < (rows["residual"] / rows["standard_error"])[rows["candidate"] > 1].std() < 2


def test_too_few_measurements_to_correct_by(ireland, files, folder, tmp_path):
    rows = files("survey")
    rows.assign(bmi_measured=rows["bmi_measured"].where(rows["age"] < 75)).to_csv(tmp_path / "survey.csv", index=False)
    settings = QUICK | {"survey": {"waves": {"main": {"file": str(tmp_path / "survey.csv")}}}}
    with pytest.raises(InputError, match=r'only 0 respondents who are "female 75_plus" have both bmi_measured and'):
        Warehouse(write_study(tmp_path, settings), folder / "work/generated").gate()


def test_a_score_on_a_cut_off_belongs_to_the_level_below(tmp_path):
    local = {"table": "smoking", "score": "current", "whole_area": True, "cut_points": [2]}
    warehouse = village(tmp_path, factors__smoking={"levels": ["no", "yes"], "local": local})
    assert warehouse.query("select score, level from area_scores").to_numpy().tolist() == [[2, "no"], [8, "yes"]]


def test_scotlands_prevalence_is_the_mean_of_the_waves(tmp_path):
    warehouse = Warehouse(find_study("scotland"), work=tmp_path / "work")
    strata = warehouse.query("from prevalence_by_age_sex where area_level = 'country'").groupby("sex")
    waves = pd.concat({path: pd.read_csv(path) for path in tmp_path.glob("work/generated/survey*")}, names=["wave"])
    groups = waves.query("cisr_depression >= 0").groupby(["sex", "wave"])
    rates = groups.apply(lambda own: np.average(own["cisr_depression"] >= 2, weights=own["bio_weight"]))
    ours = strata["cases"].sum() / strata["population"].sum()
    assert ours[["male", "female"]].tolist() == pytest.approx(rates.groupby("sex").mean().tolist(), abs=1e-9)

    # With waves of one size, the error is close to that of the pooled survey.
    burden = warehouse.query("from disease_burden where area_level = 'country'").iloc[0]
    direct = warehouse.query("from direct_estimates where breakdown = 'all'").iloc[0]
    width = (burden["yld_upper_95"] - burden["yld_lower_95"]) / burden["yld"]
    assert width == pytest.approx((direct["upper_95"] - direct["lower_95"]) / direct["prevalence"], rel=0.03)
