"""What a model assumed is not published as a finding."""

import pytest

from prevalence.report import render_report
from small_studies import plain

BY_AGE = ["prevalence_by_age_sex", "forecasts_by_age_sex", "burden_by_age_sex"]


def without_age(kind):
    source = {"a proxy by level": "stated_proxy", "no term": "fitted", "one rate": "published"}[kind]
    study = plain(
        source=source, is_proxy_by_level=True, published_level="stated_rates", forecasts=True, has_burden=True
    )
    if kind == "no term":
        study.condition["terms"] = ["sex", "smoking", "wealth"]
    if kind == "one rate":
        study.condition["published"]["rates"]["values"] = {"all": {"16+": 20}}
    return study


@pytest.mark.parametrize("kind", ["a proxy by level", "no term", "one rate"])
def test_a_model_with_no_age_has_no_figures_by_age_or_from_ageing(tmp_path, kind):
    warehouse = without_age(kind).warehouse(tmp_path)
    for table in BY_AGE:
        rows = warehouse.query(f"from {table}")
        assert rows.filter(regex="cases|prevalence|yld|daly").isna().all(axis=None)
        assert set(rows["note"]) == {"The model has no age, so there are no figures by age."}
        assert (rows["population"] > 0).all()
    assert warehouse.query("from prevalence_forecasts")["change_from_ageing"].isna().all()
    assert warehouse.failing_tests() == []
    warehouse.ref("release_contents")
    page = render_report(warehouse.connection, "")
    assert ('data-chart="burden_by_age"' in page, "Change from ageing" in page) == (False, False)


@pytest.mark.parametrize("min_age", [None, 65])
def test_a_model_with_age_or_for_one_band_keeps_them(tmp_path, min_age):
    warehouse = plain(min_age=min_age, forecasts=True, has_burden=True).warehouse(tmp_path)
    for table in BY_AGE:
        rows = warehouse.query(f"from {table}")
        assert (rows["cases"].notna().all(), rows["note"].isna().all()) == (True, True)


def test_a_coarser_age_is_an_age(tmp_path):
    study, levels = (
        plain(source="fitted"),
        {"younger": {"merges": ["16_44", "45_64"]}, "older": {"merges": ["65_plus"]}},
    )
    study.settings["factors"]["broad_age"] = {"collapses": "age_band", "levels": levels}
    study.condition["terms"] = ["sex", "broad_age"]
    rows = study.warehouse(tmp_path).query("from prevalence_by_age_sex where area_code = 'ALL' and sex = 'male'")
    young, middle, old = rows["prevalence"]
    assert young == pytest.approx(middle)
    assert old > 1.5 * young


@pytest.mark.parametrize(
    ("terms", "levels"),
    [
        (["sex", "age_band", "wealth"], {"country"}),
        (["sex", "age_band", "wealth", "smoking"], {"country", "district", "pcn", "practice"}),
        (["sex", "age_band", "smoking"], set()),
    ],
    ids=["deprivation alone", "and a local factor", "no deprivation"],
)
def test_an_area_has_a_gradient_only_if_something_local_went_into_it(tmp_path, terms, levels):
    study = plain(source="fitted", has_burden=True)
    study.condition["terms"] = terms
    warehouse = study.warehouse(tmp_path)
    wholes, parts = (warehouse.query(f"from {table}") for table in ("disease_burden", "burden_by_deprivation"))
    for measure in ("yld", "daly"):
        assert set(wholes.dropna(subset=f"{measure}_deprivation_ratio")["area_level"]) == levels
        assert set(parts.dropna(subset=f"{measure}_rate")["area_level"]) == levels
    assert (wholes["gradient_note"].isna() == wholes["area_level"].isin(levels)).all()
    assert wholes["yld_rate"].notna().all()
    assert set(parts["cases"].notna()) == {"wealth" in terms}
    assert warehouse.failing_tests() == []
