"""All England's open data. The expected figures come from a separate calculation on the same files."""

import pandas as pd
import pyreadstat
import pytest

from support import SHARED, build, needs_shared, write_study

pytestmark = needs_shared
DATA = SHARED / "data/england"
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
    return build("england", tmp_path_factory.mktemp("england") / "out", "--data", DATA)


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


def test_agreement_with_qof(release):
    rows = release.query("from qof_agreement where area_level = 'practice' and statistic = 'tau_a' order by condition")
    assert rows["estimate"].tolist() == pytest.approx([0.420, 0.705], abs=0.001)
    assert rows["n"].tolist() == [6184, 6184]


def test_practice_deprivation_follows_fingertips(release):
    official = pd.read_csv(SHARED / "data/checks/indicator-data-93553-imd2019-gp.csv.gz").groupby("Area Code")["Value"]
    ours = release.query("from area_shares where level = 'most_deprived'").set_index("area_code")["share"]
    assert ours.corr(official.first()) > 0.9


def test_a_synthetic_survey_on_the_real_areas(generated, tmp_path):
    for year, write, suffix in [(2013, pyreadstat.write_dta, "dta"), (2014, pyreadstat.write_sav, "sav")]:
        write(pd.read_csv(generated / f"hse{year}ai.tab", sep="\t"), tmp_path / f"hse{year}ai.{suffix}")
    waves = {year: {"file": str(tmp_path / f"hse{year}ai.*")} for year in ("2013", "2014")}
    changes = {"synthetic": True, "survey": {"waves": waves}, "bootstrap": {"replicates": 100}}
    study = write_study(tmp_path, {"extends": "england-hse"} | changes)

    rows = build(study, tmp_path / "out", "--data", DATA).query(
        "from prevalence_estimates where area_level = 'practice'"
    )
    conditions = ["hypertension_diagnosed", "hypertension_undiagnosed", "depression", "diabetes"]
    assert rows["condition"].value_counts().to_dict() == dict.fromkeys(conditions, 6224)
    assert (rows[["standard_error", "bootstrap_standard_error"]] > 0).all(axis=None)
    assert rows["is_synthetic"].all()
