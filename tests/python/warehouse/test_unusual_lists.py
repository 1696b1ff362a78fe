"""Lists that are unlike most are told from their people and homes, whatever they are called."""

import pytest

from support import warnings
from village import village

BANDS = ["0-15", "16-34", "35-64", "65-74", "75+"]
USUAL = [100, 140, 250, 60, 50]
# By practice: women and men by age, and the patients in each of its homes.
LISTS = {f"P{number}": (USUAL, USUAL, [400] * 3) for number in range(8)} | {
    "young": ([0, 450, 150, 0, 0], [0, 450, 150, 0, 0], [400] * 3),
    "old": ([0, 0, 50, 50, 500], [0, 0, 50, 50, 500], [400] * 3),
    "men": ([0, 60, 120, 20, 0], [0, 300, 600, 100, 0], [400] * 3),
    "online": (USUAL, USUAL, [30] * 40),
    "merged": (USUAL, USUAL, [250] * 3),
    "grown": (USUAL, USUAL, [330] * 3),
    "large": ([10 * n for n in USUAL], [10 * n for n in USUAL], [400] * 30),
    "seaside": ([50, 80, 220, 100, 150], [50, 80, 220, 100, 150], [400] * 3),
}
REASONS = {
    "men": "83% of its adults are male",
    "merged": "It has outgrown the count of where its patients live",
    "old": "83% of its adults are 75 or over",
    "online": "Its patients are scattered far beyond one neighbourhood",
    "young": "75% of its adults are under 35",
}


def town(folder, lists=LISTS, lsoas=40, **changes):
    people = [
        f"{code},{sex},{band},{n}"
        for code, own in lists.items()
        for sex, counts in zip(["female", "male"], own[:2], strict=True)
        for band, n in zip(BANDS, counts, strict=True)
    ]
    files = {
        "people": ["practice,sex,age,n", *people],
        "homes": ["practice,lsoa,n", *(f"{x},E{i},{n}" for x, own in lists.items() for i, n in enumerate(own[2]))],
        "smoking": ["lsoa,all,never,current", *(f"E{i},10,8,2" for i in range(lsoas))],
        "qof": ["practice,group,n,list", *(f"{x},HYP,{(n := sum(a + b)) // 5},{n}" for x, (a, b, _) in lists.items())],
    }
    return village(folder, {name: "\n".join(lines) for name, lines in files.items()}, **changes)


def reasons(warehouse, table="areas"):
    rows = warehouse.query(f"from {table} where unusual_list is not null").set_index("area_code")
    return rows["unusual_list"].str.split(".").str[0].to_dict()


def test_each_kind_is_flagged_with_its_reason(tmp_path):
    warehouse = town(tmp_path)
    assert [reasons(warehouse, table) for table in ("areas", "qof_comparison", "case_finding")] == [REASONS] * 3
    assert warehouse.query("from case_finding where is_doubtful")["area_code"].tolist() == list(REASONS)
    assert "5 of 16 lists are unusual" in warnings(warehouse)
    assert warehouse.query("from prevalence_estimates where is_low_coverage")["area_code"].tolist() == [
        "grown",
        "merged",
    ]


def test_patients_whose_homes_have_no_data_still_make_an_area_doubtful(tmp_path):
    warehouse = town(tmp_path, lsoas=25, thresholds={"unmatched_patients": 0.5})
    row = warehouse.query("from case_finding where area_code = 'large'").iloc[0]
    assert (row["is_doubtful"], "large" in reasons(warehouse)) == (True, False)


def test_the_thresholds_move_the_limits(tmp_path):
    thresholds = {"unusual_ages": 0.15, "unusual_sexes": 0.4, "scattered_list": 20, "outgrown_list": 0.9}
    assert list(reasons(town(tmp_path, thresholds=thresholds))) == ["grown", "merged", "old", "seaside", "young"]


@pytest.mark.parametrize(("students", "is_flagged"), [(1, False), (3, True)])
def test_a_larger_area_is_flagged_if_most_of_it_is(tmp_path, students, is_flagged):
    lists = {f"P{n}": LISTS["P0"] for n in range(4)} | {
        "S": ([0, 1500 * students, 0, 0, 0],) * 2 + ([1000 * students] * 3,)
    }
    assert ("ALL" in reasons(town(tmp_path, lists), "qof_comparison")) == is_flagged


def test_too_few_lists_set_no_standard_and_withholding_quotes_no_share(tmp_path):
    assert reasons(town(tmp_path, {code: LISTS[code] for code in ("P0", "P1", "young")})) == {}
    assert (
        reasons(town(tmp_path, thresholds={"withhold_below": 5}))["young"]
        == "Unusually many of its adults are under 35"
    )
