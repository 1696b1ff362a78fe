"""All England's open data. The expected figures come from a separate calculation on the same files."""

import shutil

import pandas as pd
import pyreadstat
import pytest
import shapely

from browser import area_rows, click_on_the_map, needs_browser, opened
from prevalence.errors import InputError
from prevalence.export.fingertips import write_fingertips
from prevalence.export.release import Release
from prevalence.study import find_study
from support import SHARED, build, needs_shared, write_study
from warehouse import Warehouse

pytestmark = needs_shared
DATA, YEARS = SHARED / "data/england", SHARED / "data/qof-years"
AREAS = {
    "practice": 6224,
    "pcn": 1291,
    "sub_icb": 106,
    "icb": 42,
    "nhs_region": 7,
    "local_authority": 309,
    "country": 1,
}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folders = ["--data", DATA, "--data", YEARS, "--data", SHARED / "data/boundaries"]
    return build("england", tmp_path_factory.mktemp("england") / "out", *folders)


def test_every_area_finds_a_shape_that_is_where_it_should_be(release):
    rows = release.query("from area_boundaries").set_index("area_key")
    assert rows["area_level"].value_counts().to_dict() == {
        key: AREAS[key] for key in ("local_authority", "sub_icb", "icb")
    }
    # Lincoln Cathedral.
    holders = rows.index[shapely.contains_xy(shapely.from_geojson(rows["geometry"]), -0.536, 53.234)]
    assert holders.tolist() == ["sub_icb:71E", "icb:QJM", "local_authority:E07000138"]


@needs_browser
def test_a_reader_clicks_from_the_map_to_an_icb_and_a_practice_and_mails_its_address(release):
    report, label = release.folder / "report.html", "Diagnosed hypertension"
    assert report.stat().st_size < 15e6
    published = release.query("""
        from prevalence_estimates join case_finding using (condition, area_key) join area_membership
            on prevalence_estimates.area_code = base_area_code and area_membership.area_key = 'icb:QJM'
        where condition = 'hypertension_diagnosed' order by visit_order, relative_ratio
    """)
    first = published.iloc[0]
    expected = [f"{first.prevalence:.1%}", f"{first.lower_95:.1%} to {first.upper_95:.1%}", f"{first.register:,.0f}"]

    def figures(row):
        return [row["Prevalence"], row["95% limits"], row["Registered"]]

    with opened(report) as page:
        assert "22.6% (21.5% to 23.7%)" in page.inner_text("#answer")
        assert "11.9 million" in page.inner_text("#answer")
        page.get_by_role("radio", name=label, exact=True).check()
        click_on_the_map(page, "icb:QJM")
        assert page.inner_text("#area h2") == "NHS Lincolnshire Integrated Care Board"
        listed = area_rows(page, "#list")
        assert {name.split()[-1] for name in listed} == set(published["area_code"])
        assert figures(next(iter(listed.values()))) == expected
        page.locator("#list tbody a").first.click()
        page.wait_for_selector(f"#area nav:has-text('{first.area_code}')")
        assert figures(area_rows(page)[label]) == expected
        address = page.url.removeprefix(report.as_uri())
    assert address == f"#area=practice:{first.area_code}&condition=hypertension_diagnosed"
    with opened(report, width=375, address=address) as page:
        assert (page.inner_text("#area h2"), figures(area_rows(page)[label])) == (first.area_name, expected)
        assert page.inner_text("#area-detail h2") == f"{label} in {first.area_name}"
        assert list(area_rows(page, "#history")) == ["2016-17", "2018-19", "2019-20", "2020-21", "2024-25"]


@pytest.mark.parametrize(
    ("condition", "intercept", "england", "a81001"),
    [
        ("hypertension_diagnosed", -4.830, 0.2255, 0.2615),
        ("hypertension_undiagnosed", -4.244, 0.1147, 0.1243),
        ("depression", -2.113, 0.1781, 0.1847),
    ],
)
def test_estimates(release, condition, intercept, england, a81001):
    rows = release.query(f"from prevalence_estimates where condition = '{condition}'").set_index("area_code")
    assert rows["area_level"].value_counts().to_dict() == AREAS
    assert rows.loc[["E92000001", "A81001"], "prevalence"].tolist() == pytest.approx([england, a81001], abs=0.0001)
    assert rows.loc["E92000001", "population"] == pytest.approx(52.82e6, abs=5000)
    assert not rows["is_synthetic"].any()
    solved = release.query(f"from model_coefficients where condition = '{condition}' and term = 'intercept'")
    assert solved["estimate"].item() == pytest.approx(intercept, abs=0.001)
    excluded = release.query(f"from excluded_areas where condition = '{condition}'")
    assert excluded["reason"].value_counts().to_dict() == {"no_lsoa_rows": 12, "no_people_of_these_ages": 3}


def test_every_practice_is_forecast_from_its_districts(release):
    rows = release.query("from prevalence_forecasts where condition = 'depression' and area_level = 'practice'")
    assert rows["year"].value_counts().to_dict() == {2030: 6224, 2035: 6224, 2040: 6224}

    # This practice's patients all live in the districts that became Somerset.
    in_somerset = "area_code in ('E07000187', 'E07000188', 'E07000189', 'E07000246')"
    [code] = release.query(
        f"select base_area_code from area_membership where {in_somerset} "
        "group by 1 having sum(fraction) > 1 - 1e-12 order by 1 limit 1"
    )["base_area_code"]
    where = f"where condition = 'depression' and area_code = '{code}' and sex = 'male' and age_band = '65_74'"
    projected = pd.read_csv(next(DATA.glob("snpp*")))
    projected = projected.query("area_code == 'E06000066' and sex == 'm' and age_group in ['65_69', '70_74']")
    people = projected.groupby("year")["population"].sum()
    today, then = (
        release.query(f"from {x}")["cases"].item()
        for x in (f"prevalence_by_age_sex {where}", f"forecasts_by_age_sex {where} and year = 2035")
    )
    assert then / today == pytest.approx(people[2035] / people[2025])


def test_agreement_with_qof(release):
    rows = release.query("from qof_agreement where area_level = 'practice' and statistic = 'tau_a' order by condition")
    assert rows["estimate"].tolist() == pytest.approx([0.420, 0.705], abs=0.001)
    assert rows["n"].tolist() == [6184, 6184]


@pytest.mark.parametrize(
    ("condition", "column"),
    [("hypertension_diagnosed", "bp"), ("hypertension_undiagnosed", "undx_bp"), ("depression", "depression")],
)
def test_the_intervals_are_about_as_wide_as_the_papers_own(release, condition, column):
    theirs = pd.read_csv(SHARED / "data/checks/published_estimates_2016.csv.gz", index_col="practice_code")
    rows = release.query(f"from prevalence_estimates where condition = '{condition}'").set_index("area_code")
    ours = 100 * (rows["model_upper_95"] - rows["model_lower_95"])[rows["area_level"] == "practice"]
    assert 0.85 < ours.median() / (theirs[f"{column}-max95"] - theirs[f"{column}-min95"]).median() < 1.4
    assert rows["is_covariance_rebuilt"].all()


def test_forecasts_have_intervals_too(release):
    rows = release.query("select distinct model_lower_95 > 0 and is_covariance_rebuilt from prevalence_forecasts")
    assert rows.to_numpy().tolist() == [[True]]


def test_each_row_says_where_its_areas_error_came_from(release):
    rows = release.query("from prevalence_estimates")
    whole, parts = rows.query("area_level == 'country'"), rows.query("area_level != 'country'")
    assert parts.groupby("condition")["area_error_source"].unique().map("; ".join).to_dict() == {
        "depression": "registers",
        "hypertension_diagnosed": "registers",
        "hypertension_undiagnosed": "assumed",
    }
    assert whole["lower_95"].equals(whole["model_lower_95"])


def test_depression_that_was_ever_diagnosed_has_no_years_lived_with_disability(release):
    assert release.query("select count(cases) > 0, count(yld) from disease_burden").to_numpy().tolist() == [[True, 0]]


def test_young_lists_do_not_fill_the_bottom_of_the_funnel(release):
    rows = release.query("""
        with ages as (
            select area_key, sum(population * (age_band < '35')::integer) / sum(population) as young
            from prevalence_by_age_sex group by all
        )
        from case_finding join ages using (area_key) where condition = 'hypertension_diagnosed' order by z_score
    """).set_index("area_code")
    assert (rows["young"][:50] > 0.55).sum() <= 15
    assert abs(rows["z_score"].corr(rows["young"], method="spearman")) < 0.2
    assert rows["is_doubtful"].mean() < 0.1
    assert rows["gap"].sum() == pytest.approx(2_200_529, abs=1)
    # By their names: an online practice, students, care homes, homeless people, and a very large ordinary one.
    for code, words in {"E85124": "scattered", "L81133": "under 35", "Y06345": "75 or", "E87740": "are male"}.items():
        assert words in rows.loc[code, "unusual_list"]
    assert not rows.loc["F85002", "is_doubtful"]


def test_the_history_has_each_files_totals(release):
    rows = release.query(
        "select condition, period, sum(register) as n from qof_history group by condition, period, area_level"
    )
    paths = [*sorted(YEARS.iterdir()), *DATA.glob("PREVALENCE*")]
    for path, period in zip(paths, ["2016-17", "2018-19", "2019-20", "2020-21", "2024-25"], strict=True):
        theirs = pd.read_csv(path)
        totals = theirs.groupby(theirs.columns[1])["REGISTER"].sum()
        for condition, group in [("hypertension_diagnosed", "HYP"), ("depression", "DEP")]:
            ours = rows["n"][(rows["condition"] == condition) & (rows["period"] == period)]
            assert ours.tolist() == pytest.approx([totals[group]] * len(AREAS), abs=1e-3)
    assert release.query("select distinct period from qof_comparison").values == [["2024-25"]]


def test_practice_deprivation_follows_fingertips(release):
    official = pd.read_csv(SHARED / "data/checks/indicator-data-93553-imd2019-gp.csv.gz").groupby("Area Code")["Value"]
    ours = release.query("from area_shares where level = 'most_deprived'").set_index("area_code")["share"]
    assert ours.corr(official.first()) > 0.9


def test_a_synthetic_survey_on_the_real_areas(generated, tmp_path):
    for year, write, suffix in [(2013, pyreadstat.write_dta, "dta"), (2014, pyreadstat.write_sav, "sav")]:
        write(pd.read_csv(generated / f"hse{year}ai.tab", sep="\t"), tmp_path / f"hse{year}ai.{suffix}")
    waves = {year: {"file": str(tmp_path / f"hse{year}ai.*")} for year in ("2013", "2014")}
    changes = {
        "synthetic": True,
        "estimation": {"joint": "raked"},
        "survey": {"waves": waves},
        "bootstrap": {"replicates": 100},
        "conditions": {"hypertension_undiagnosed": None, "diabetes": None},
    }
    study = write_study(tmp_path, {"extends": "england-hse"} | changes)

    rows = Warehouse(study, DATA).query("from prevalence_estimates where area_level = 'practice'")
    assert rows["condition"].value_counts().to_dict() == {"hypertension_diagnosed": 6224, "depression": 6224}
    assert (rows[["standard_error", "bootstrap_standard_error"]] > 0).all(axis=None)
    assert rows["is_synthetic"].all()


def gathered(folder, *patterns):
    for pattern in patterns:
        for path in SHARED.glob(f"data/{pattern}"):
            shutil.copyfile(path, folder / path.name)
    return Warehouse(find_study("england"), folder, folder / "work")


def test_a_later_release_needs_no_edit_to_the_study(tmp_path):
    warehouse = gathered(tmp_path, "england-2026/*", "england/census*", "england/PREVALENCE*", "england/overweight*")
    counts = warehouse.query(
        "select condition, count(*) as n from prevalence_estimates where area_level = 'practice' group by 1"
    )
    assert counts["n"].tolist() == [80] * 3
    # The quintiles are those of all 33,755 LSOAs, and rank 1 is the most deprived.
    ranks = pd.read_excel(next(tmp_path.glob("File_1*")), sheet_name=1, engine="calamine", index_col=0).iloc[:, 3]
    homes = pd.read_csv(tmp_path / "gp-reg-pat-prac-lsoa-all.csv").join(
        ranks.rename("rank"), on="LSOA_CODE", how="inner"
    )
    patients = homes["NUMBER_OF_PATIENTS"]
    expected = (
        patients.where(homes["rank"] <= 6751, 0).groupby(homes["PRACTICE_CODE"]).sum()
        / patients.groupby(homes["PRACTICE_CODE"]).sum()
    )
    ours = warehouse.query("select * from area_shares where level = 'most_deprived'").set_index("area_code")["share"]
    assert ours.to_dict() == pytest.approx(expected.to_dict())
    assert (
        "LSOAs of 2021" in warehouse.query("select * from input_quality where subject = 'deprivation'")["message"].sum()
    )
    assert warehouse.failing_tests() == []


def test_fewer_practices_change_no_other_estimate(release, tmp_path):
    warehouse = gathered(tmp_path, "england/*")
    for path in [*tmp_path.glob("gp-reg*"), *tmp_path.glob("PREVALENCE*")]:
        rows = pd.read_csv(path, dtype=str)
        rows[rows.filter(regex="^(PRACTICE|ORG)_CODE").iloc[:, 0].str.endswith("07")].to_csv(path, index=False)
    query = "select condition, area_code, prevalence, cases from prevalence_estimates where area_level = 'practice'"
    few = warehouse.query(query)
    assert 100 < len(few) < 600
    pd.testing.assert_frame_equal(few, release.query(f"{query} and area_code like '%07'"), rtol=1e-12)


def test_2011_homes_with_2021_tables_and_no_lookup_name_the_vintage(tmp_path):
    warehouse = gathered(tmp_path, "england/[!Li]*", "other-layouts/File_1*")
    with pytest.raises(InputError, match=r"ts021.*5\.69% of patients.*of the 2021 vintage and the patients' of 2011"):
        warehouse.gate()


def test_a_list_that_has_outgrown_its_lsoa_rows_is_flagged(release):
    [row] = release.query(
        "from prevalence_estimates where area_code = 'Y00137' and condition = 'depression'"
    ).itertuples()
    assert (row.lsoa_coverage, row.is_low_coverage) == (pytest.approx(6334 / 32_990, abs=1e-3), True)


def test_a_district_has_only_the_quintiles_of_its_lsoas(release):
    rows = release.query("from burden_by_deprivation where area_level = 'local_authority'")
    ends = rows["level"].isin(["most_deprived", "least_deprived"]).groupby(rows["area_code"]).sum()
    assert (ends < 2).sum() == 67
    assert "most_deprived" not in set(
        release.query("from burden_by_deprivation where area_code = 'E07000144'")["level"]
    )


def test_hypertensions_gradient_is_that_of_the_groups_own_homes(release):
    where = "where area_level = 'country' and condition = 'hypertension_diagnosed'"
    rates = release.query(f"from prevalence_by_group {where} order by position")["standardised_prevalence"]
    # The separate calculation did not scale the groups to their total, and drew a straight line.
    assert (100 * rates).tolist() == pytest.approx([20.68, 22.26, 23.59, 24.30, 26.68], abs=0.015)
    [row] = release.query(f"from inequalities {where}").itertuples()
    assert (100 * row.slope_index, row.relative_index) == pytest.approx((6.98, 1.35), rel=0.005)


def test_one_boards_release_has_the_nations_figures_and_then_explains_a_change(release, tmp_path):
    study = write_study(tmp_path, {"extends": "england", "areas": {"report_on": {"level": "icb", "codes": ["QJM"]}}})
    folders = ["--data", DATA, "--data", YEARS, "--data", SHARED / "data/boundaries"]
    board = build(study, tmp_path / "out", *folders)
    assert (board.folder / "report.html").stat().st_size < 2e6
    areas = board.query("from areas")
    assert areas["area_level"].value_counts().drop(["practice", "pcn"]).to_dict() == {
        "local_authority": 7,
        **dict.fromkeys(["sub_icb", "icb", "country"], 1),
    }
    for name in sorted({path.stem for path in release.folder.glob("*.parquet")} - {"build_info", "data_quality"}):
        ours, theirs = (pd.read_parquet(one.folder / f"{name}.parquet") for one in (board, release))
        for column in theirs.columns.intersection(["area_code", "base_area_code"]):
            theirs = theirs[theirs[column].isin(areas["area_code"])].reset_index(drop=True)
        ours, theirs = (rows.drop(columns=["parent_level", "parent_code"], errors="ignore") for rows in (ours, theirs))
        pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-9, atol=1e-9, obj=name)

    later = build(study, tmp_path / "out", "--data", SHARED / "data/england-2026", "--data", DATA)
    assert len(later.query("from areas where is_apportioned")) == 7
    parts = later.query("from change_drivers where area_code = 'C83001' and condition = 'hypertension_diagnosed'")
    parts = 100 * parts.set_index("driver")["change_in_prevalence"]
    # Its list aged, and its prevalence rose from 16.20% to 17.31%.
    assert (parts.sum(), parts.idxmax()) == (pytest.approx(17.31 - 16.20, abs=0.01), "age_sex")


def test_older_people_and_women_keep_their_risks(tmp_path):
    warehouse = Warehouse(SHARED / "cases/numbers/published_subgroup/study.yml", DATA, tmp_path)
    rows = warehouse.query("from prevalence_estimates where area_level = 'country' order by condition")
    assert rows["prevalence"].tolist() == pytest.approx([0.2227, 0.4735], abs=0.00005)
    assert rows["cases"][1] == pytest.approx(5_423_272, abs=1)


def test_the_fingertips_export_joins_to_a_real_download(release, tmp_path):
    write_fingertips(Release(release.folder), tmp_path / "ours.csv", None)
    keys = ["Area Type", "Area Code"]
    ours, theirs = (
        pd.read_csv(path, usecols=keys).drop_duplicates()
        for path in (tmp_path / "ours.csv", SHARED / "data/other-layouts/smok_qof_prev.csv.gz")
    )
    joined = ours.merge(theirs).groupby("Area Type").size() / theirs.groupby("Area Type").size()
    # Some areas have been redrawn or have closed between the two.
    assert (joined[["England", "ICBs", "ICB sub-locations", "UA", "District", "GPs"]] > 0.8).all()
    assert joined["NHS region"] == 3 / 5
