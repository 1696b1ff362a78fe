"""The studies england-current and england-residents, on the real files."""

import os

import pandas as pd
import pytest

from prevalence.study import find_study
from support import SHARED, needs_shared, write_study
from warehouse import Warehouse

pytestmark = needs_shared
DATA = SHARED / "data"
WESTMINSTER = DATA / "other-layouts/Small_Area_Output_Area_Mid_Year_Estimated.xlsx"


def folders(*names):
    return os.pathsep.join(str(DATA / name) for name in names)


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    return Warehouse(find_study("england-current"), folders("england-current", "england"), tmp_path_factory.mktemp("w"))


def test_current_rates_order_practices_as_the_registers_do(current):
    rows = current.query("from qof_agreement where area_level = 'practice' and statistic = 'like_for_like_tau_a'")
    found = rows.set_index("condition")["estimate"]
    assert (found >= pd.Series({"copd": 0.52, "hypertension_diagnosed": 0.7, "stroke": 0.66})).all()
    assert (current.query("from case_finding").groupby("condition")["is_doubtful"].mean() < 0.1).all()


def test_rates_with_no_limits_give_every_area_but_england_its_own(current):
    rows = current.query("from prevalence_estimates")
    parts = rows["area_level"] != "country"
    assert (rows["lower_95"] < rows["prevalence"]).equals(parts)
    assert rows["interval_note"][parts].str.contains("their registers show it.*own error is left out").all()


def test_england_has_nearly_the_stated_rates_and_no_district_lacks_smoking(current):
    rows = current.query("from prevalence_by_age_sex where area_level = 'country' and sex = 'male'")
    rates = rows.set_index(["condition", "age_band"])["prevalence"]
    assert rates["stroke", "80_84"] == pytest.approx(0.1039)
    assert rates["hypertension_diagnosed", "55_59"] == pytest.approx(0.3337, rel=0.02)
    assert rates["copd", "60_64"] == pytest.approx((1486.8 + 4 * 4393.4) / 5e5, rel=0.02)
    coverage = current.query("from marginals").pivot_table("coverage", "area_code", "factor")
    assert coverage["smoking"].tolist() == pytest.approx(coverage["bmi"].tolist())


def test_halving_smoking_is_halving_its_input_under_a_pinned_model(current, tmp_path):
    """`reference_shares` pins the intercepts, here at England's 12.1% of smokers."""
    split = {"never": 66.1 / 82.4, "former": 16.3 / 82.4}
    shares = {level: 87.9 * part for level, part in split.items()} | {"current": 12.1}
    others = dict.fromkeys(["hypertension_diagnosed", "stroke"])
    pinned = {
        "extends": "england-current",
        "conditions": others | {"copd": {"published": {"reference_shares": {"smoking": shares}}}},
        "groups": [],
    }
    amounts = {level: f"(100 - value / 2) * {part}" for level, part in split.items()} | {"current": "value / 2"}
    halved = pinned | {"factors": {"smoking": {"levels": {level: {"amount": x} for level, x in amounts.items()}}}}
    today, edited = (
        Warehouse(write_study(tmp_path / name, settings), folders("england-current", "england"))
        for name, settings in [("pinned", pinned), ("halved", halved)]
    )
    [row], [shipped] = (
        one.query("from what_if_estimates where area_level = 'country'").itertuples() for one in (today, current)
    )
    assert row.cases - row.change_in_cases == pytest.approx(1_002_265, abs=1)
    assert row.cases == pytest.approx(edited.query("from base_estimates")["cases"].sum(), rel=1e-6)
    assert shipped.relative_change == pytest.approx(row.relative_change, abs=0.001)
    assert shipped.change_lower_95 < shipped.change_in_cases < shipped.change_upper_95 < 0


def test_residents_add_up_to_their_district_and_to_wards_that_the_user_adds(tmp_path):
    theirs = pd.read_excel(WESTMINSTER, "Mid-2024 LSOA 2021", header=3, index_col=2, engine="calamine")
    adults = theirs[[f"{sex}{age}" for sex in "FM" for age in range(16, 91)]].sum(axis=1)
    wards = pd.Series("E0500" + theirs["LSOA 2021 Name"].str[-4:-1], name="WD24CD").rename_axis("LSOA21CD")
    lookup = {"file": "wards.csv", "geographies": {"lsoa_2021": {"code": "LSOA21CD"}, "ward": {"code": "WD24CD"}}}
    changes = {"extends": "england-residents", "areas": {"apportioned": ["ward"]}, "inputs": {"lookups": {"w": lookup}}}
    study = write_study(tmp_path, changes, wards=wards.to_csv())
    warehouse = Warehouse(study, folders(tmp_path, "england", "other-layouts"))

    rows = warehouse.query("from prevalence_estimates where condition = 'depression'")
    expected = adults.to_dict() | adults.groupby(wards).sum().to_dict()
    expected |= {"E09000033": adults.sum()}
    assert rows.set_index("area_code")["population"].to_dict() == pytest.approx(expected)
    assert (rows["lower_95"] < rows["prevalence"]).all()

    census = pd.read_csv(next(DATA.glob("england/*ts038*")), index_col="geography code").loc[adults.index]
    disabled = census["Disability: Disabled under the Equality Act"] / census.filter(like="Total").iloc[:, 0]
    shares = warehouse.query("from area_shares where level = 'limiting'").set_index("area_code")["share"]
    assert shares.to_dict() == pytest.approx(disabled.to_dict())
    # The sheet's name dates the head counts.
    assert warehouse.query("select distinct year from input_projections where is_base").values == [[2024]]
    assert warehouse.failing_tests() == []
