"""The studies that need no data, through the command itself."""

import pytest

from support import build


@pytest.mark.parametrize(
    ("study", "areas", "filled"),
    [
        ("ireland", 32, ["model_decisions", "area_scores", "risk_groups"]),
        ("northern-ireland", 26, ["model_decisions", "model_adjustments"]),
        ("scotland", 32, ["disease_burden", "burden_by_deprivation"]),
    ],
)
def test_it_publishes(tmp_path, study, areas, filled):
    release = build(study, tmp_path / "out")
    base = release.query("from areas where placement = 'base'")

    assert len(base) == areas
    for table in [*filled, "prevalence_forecasts"]:
        assert release.query(f"select distinct is_synthetic from {table}")["is_synthetic"].tolist() == [True]
    for row in release.query(f"from prevalence_estimates where area_key = '{base['area_key'][0]}'").itertuples():
        cells = release.query(f"from cell_weights('{row.condition}', '{row.area_code}')")
        assert cells["weight"].sum() == pytest.approx(1)
        assert cells["weight"] @ cells["risk"] == pytest.approx(row.unadjusted_prevalence, abs=1e-9)
