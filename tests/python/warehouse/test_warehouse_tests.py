"""Each of the warehouse's own tests passes on sound tables, and fails on a fault put into them."""

import duckdb
import pytest

from support import write_study
from warehouse import DATA_TESTS, Warehouse

FIRST = "area_code = 'Z00001'"
RAISING = {"no_quality_errors": "data_quality", "inputs_pass_the_gate": "input_quality"}
FAULTS = [
    ("shares_sum_to_one", "update lsoa_shares set share = share * 1.001 where lsoa_code = 'E01100003'"),
    ("shares_sum_to_one", f"delete from marginals where {FIRST} and level = 'obese'"),
    ("shares_sum_to_one", "update target_strata set share = 'nan' where target_id = 1"),
    ("shares_sum_to_one", "update block_shares set shares = shares[2:] where target_id = 1"),
    ("patients_are_conserved", "delete from lsoa_zones where fraction < 1 and zone_code like '%0'"),
    ("patients_are_conserved", f"update patients_by_level set patients = patients + 1 where {FIRST}"),
    ("patients_are_conserved", f"delete from patients_by_level where {FIRST}"),
    ("patients_are_conserved", f"delete from stratum_populations where {FIRST} and stratum_id = 1"),
    ("patients_are_conserved", "delete from base_area_parents where area_code = 'U'"),
    ("parents_equal_their_children", "update prevalence_estimates set cases = cases + 1 where area_level = 'icb'"),
    ("parents_equal_their_children", "delete from prevalence_estimates where area_level = 'pcn'"),
    ("parents_equal_their_children", f"update qof_comparison set register = register + 1 where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_estimates set upper_95 = prevalence - 1e-6 where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_estimates set model_lower_95 = 0 where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_estimates set lower_95 = null where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_estimates set bootstrap_lower_95 = 0.99 where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_estimates set bootstrap_upper_95 = null where {FIRST}"),
    ("limits_enclose_the_estimate", "update direct_estimates set lower_95 = upper_95"),
    ("limits_enclose_the_estimate", "update model_coefficients set lower_95 = upper_95"),
    ("limits_enclose_the_estimate", "update qof_agreement set upper_95 = -2"),
    ("every_area_is_accounted_for", f"delete from prevalence_estimates where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_estimates set prediction_upper_95 = prevalence where {FIRST}"),
    ("limits_enclose_the_estimate", f"update prevalence_forecasts set lower_95 = null where {FIRST}"),
    ("parts_add_up", f"delete from prevalence_drivers where {FIRST} and driver = 'age_sex'"),
    ("parts_add_up", f"update disease_burden set cases = cases + 1 where {FIRST}"),
    ("parts_add_up", f"update burden_by_deprivation set cases = cases + 1 where {FIRST}"),
    ("parts_add_up", f"update prevalence_by_group set cases = cases + 1 where {FIRST}"),
    ("factorised_sum_equals_expansion", "update prevalence_estimates set unadjusted_prevalence = prevalence + 1e-8"),
    ("factorised_sum_equals_expansion", "update model_coefficients set estimate = 0 where term = 'illness_local'"),
    (
        "parts_add_up",
        "insert into release_changes by name select 'depression' as condition, 'practice' as area_level, 'Z00001' as "
        "area_code, 1 as previous_cases, 3 as cases; insert into change_drivers by name select condition, area_level, "
        "area_code, 1 as change_in_cases from release_changes",
    ),
    # Cell weights that do not sum to 1, with the prevalence spoilt to match.
    (
        "factorised_sum_equals_expansion",
        "update stratum_estimates set share = share / 2;"
        "update prevalence_estimates set unadjusted_prevalence = prevalence / 2",
    ),
]


@pytest.fixture(scope="module")
def warehouse(generated, tmp_path_factory):
    quick = {"extends": "england-hse", "imputation": {"copies": 0}, "bootstrap": {"replicates": 100}}
    warehouse = Warehouse(write_study(tmp_path_factory.mktemp("study"), quick), generated)
    assert warehouse.failing_tests() == []
    return warehouse


@pytest.fixture
def spoil(warehouse):
    warehouse.connection.begin()
    yield warehouse.connection.execute
    warehouse.connection.rollback()


@pytest.mark.parametrize(("test", "fault"), FAULTS)
def test_a_fault_is_caught(warehouse, spoil, test, fault):
    spoil(fault)
    assert warehouse.failures(test)


@pytest.mark.parametrize(("test", "table"), RAISING.items())
def test_a_quality_error_is_raised_in_its_own_words(warehouse, spoil, test, table):
    spoil(f"update {table} set outcome = 'error', message = 'Mend it.' where subject = 'ethnicity'")
    with pytest.raises(duckdb.Error, match="Mend it"):
        warehouse.failures(test)


def test_every_test_has_a_fault():
    """A nation's rates need a published model, and are spoilt in test_nation.py."""
    assert {test for test, _ in FAULTS} | {*RAISING, "nation_meets_its_rates"} == set(DATA_TESTS)
