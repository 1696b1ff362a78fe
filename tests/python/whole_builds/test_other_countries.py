"""The studies that need no data."""

import pytest

from browser import BROWSER, drawn_charts, opened
from prevalence.study import find_study
from support import build
from warehouse import Warehouse


@pytest.mark.parametrize(
    ("study", "areas", "filled"),
    [
        ("ireland", 32, ["model_decisions", "area_scores", "risk_groups", "model_residuals"]),
        ("scotland", 32, ["disease_burden", "burden_by_deprivation"]),
    ],
)
def test_it_publishes(tmp_path, study, areas, filled):
    release = build(study, tmp_path / "out")
    base = release.query("from areas where placement = 'base'")

    assert len(base) == areas
    if study == "ireland" and BROWSER:
        with opened(release.folder / "report.html", address="#condition=chd") as page:
            assert drawn_charts(page).count("residuals") == len(
                release.query("from model_candidates where condition = 'chd'")
            )
    for table in [*filled, "prevalence_forecasts"]:
        assert release.query(f"select distinct is_synthetic from {table}")["is_synthetic"].tolist() == [True]
    for row in release.query(f"from prevalence_estimates where area_key = '{base['area_key'][0]}'").itertuples():
        cells = release.query(f"from cell_weights('{row.condition}', '{row.area_code}')")
        assert cells["weight"].sum() == pytest.approx(1)
        assert cells["weight"] @ cells["risk"] == pytest.approx(row.unadjusted_prevalence, abs=1e-9)


def test_the_north_is_fitted_within_households_and_passes_every_test(tmp_path):
    warehouse = Warehouse(find_study("northern-ireland"), work=tmp_path / "work")
    assert len(warehouse.query("from areas where placement = 'base'")) == 26
    assert "household_correlation" in set(warehouse.query("from model_adjustments")["adjustment"])
    assert set(warehouse.query("from model_decisions")["condition"]) == {"chd", "diabetes"}
    assert warehouse.query("from prevalence_forecasts")["is_synthetic"].unique().tolist() == [True]
    assert warehouse.failing_tests() == []
