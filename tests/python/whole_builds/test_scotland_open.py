"""The study `scotland-open`, and proxies that have no split by age and sex."""

import pandas as pd
import pytest

from prevalence.errors import InputError
from prevalence.study import find_study
from small_studies import plain
from support import SHARED, needs_shared, write_study
from warehouse import Warehouse

DATA = SHARED / "data/scotland"


def read(pattern):
    return pd.read_csv(next(DATA.glob(pattern)), index_col=0)


@needs_shared
def test_the_overviews_prevalence_is_spread_as_prescribing_is(tmp_path):
    warehouse = Warehouse(find_study("scotland-open"), DATA, tmp_path)
    adults = read("scotland_pop*").set_index("sex", append=True).loc[:, "16":].sum(axis=1).unstack()
    zones = read("*indicators*").join(read("*ranks*")).assign(n=lambda x: x["DEPRESS"] * x["Total_population"])
    deciles = zones.dropna(subset="n").groupby("IMD_decile")[["n", "Total_population"]].sum()
    rates = deciles["n"] / deciles["Total_population"]
    spread = adults[["Female", "Male"]].mul(zones["IMD_decile"].map(rates), axis=0)
    cases = (spread / spread.sum() * adults[["Female", "Male"]].sum() * [0.09, 0.092]).sum(axis=1)
    ours = warehouse.query("from prevalence_estimates")
    by_zone = ours.query("area_level == 'data_zone'").set_index("area_code")["cases"]
    assert by_zone.to_dict() == pytest.approx(cases[cases > 0].to_dict())
    assert ours.groupby("area_level").size().to_dict() == {
        "council": 32,
        "country": 1,
        "data_zone": 6973,
        "health_board": 14,
    }
    parts = ours.query("area_level != 'country'")
    assert (parts["lower_95"] < parts["prevalence"]).all()
    assert set(parts["area_error_source"]) == {"assumed"}
    assert "There are no limits" in ours.loc[ours["lower_95"].isna(), "interval_note"].item()
    [whole] = warehouse.query("from disease_burden where area_level = 'country'").to_dict("records")
    assert round(whole["cases"]) == 413_820
    assert whole["yld_deprivation_ratio"] == pytest.approx(rates[1] / rates[10], abs=0.005)
    assert whole["yld_deprivation_ratio"] == pytest.approx(2.1, abs=0.05)
    assert warehouse.query("from disease_burden where yld_deprivation_ratio > 0")["area_name"].tolist() == ["Scotland"]
    assert warehouse.query("from prevalence_by_age_sex where prevalence > 0").empty


@needs_shared
def test_fifths_are_reported_nationally_and_within_each_board(tmp_path):
    levels = {"levels": {n: {"labels": [2 * n - 1, 2 * n]} for n in range(1, 6)}}
    changes = {"factors": {"merged": {"local": {"table": "simd"}, **levels}}}
    changes["groups"] = ["merged", "fifth", {"factor": "fifth", "within": "health_board"}]
    warehouse = Warehouse(write_study(tmp_path, {"extends": "scotland-open"} | changes), DATA)
    rows = warehouse.query("from prevalence_by_group where area_code = 'S08000020'").set_index(["factor", "level"])
    zones = read("*ranks*").join(read("lookup*")).query("hb19_code == 'S08000020'")
    cases = warehouse.query("from prevalence_estimates").set_index("area_code")["cases"]
    by_fifth = cases.groupby(((zones["IMD_decile"] + 1) // 2).astype(str)).sum()
    assert rows.loc["merged", "cases"].to_dict() == pytest.approx(by_fifth.to_dict())
    assert rows.loc["fifth", "cases"].to_dict() == pytest.approx(by_fifth.to_dict(), rel=0.01)
    assert rows.loc["fifth_within_health_board", "population_share"].tolist() == pytest.approx([0.2] * 5, abs=0.003)
    indices = warehouse.query("from inequalities where area_code = 'S08000020' and slope_index > 0")
    assert indices["factor"].tolist() == ["fifth_within_health_board"]


@needs_shared
def test_one_boards_files_are_not_given_the_nations_prevalence(tmp_path):
    lookup = read("lookup*").query("hb19_code == 'S08000020'")
    lookup.to_csv(tmp_path / "lookup_dz11_council_board.csv")
    read("scotland_pop*").loc[lookup.index].to_csv(tmp_path / "scotland_population.csv")
    with pytest.raises(InputError, match=r"reach 749 of the 6,976 places in inputs.tables.simd"):
        Warehouse(find_study("scotland-open"), f"{tmp_path}:{DATA}", tmp_path / "work").gate()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda files, _: files.update(pills=files["pills"][:2]), 'pills.csv: no row has people at the level "poor"'),
        (lambda files, _: files.update(pills=pd.concat([files["pills"]] * 2)), "pills.csv.*Remove the repeats"),
        (lambda _, source: source.pop("people"), 'give "sex" and "age" or'),
        (lambda _, source: source.update(sex="sex"), 'give "sex" and "age" or'),
    ],
)
def test_rates_by_level_must_be_whole(tmp_path, change, message):
    study = plain(source="stated_proxy", is_proxy_by_level=True)
    change(study.files, study.settings["inputs"]["proxies"]["pills"])
    with pytest.raises(InputError, match=message):
        study.warehouse(tmp_path).ref("prevalence_estimates")
