"""A refresh builds only what a change bears on, and publishes what a whole build would."""

import json
import random
import shutil

import duckdb
import pandas as pd
import pytest

from prevalence.project import PROJECT_DIR
from small_studies import draw
from support import Release, assert_same_tables, command, copy_of_the_project, write_study
from village import FILES, SETTINGS, settings
from warehouse import MODELS, Warehouse

STUDY = {"extends": "england-hse", "imputation": {"copies": 0}, "bootstrap": {"replicates": 100}}
# These say when a build ran, and what came before it.
OF_THE_BUILD = {"build_info", "release_changes", "change_drivers", "data_quality"}
MINE = """
{{ config(indexes=[{'columns': ['area_code']}], persist_docs={'relation': true}) }}
select area_code from {{ ref('areas') }}
"""
SWAP = """    from pathlib import Path
    if Path("study/next").exists():
        Path("study/next").replace("study/qof.csv")
"""


class Project:
    def __init__(self, folder):
        self.folder, self.data, self.release = folder, folder / "study", Release(folder / "out/study")
        self.database = self.release.out / "work" / "warehouse.duckdb"

    def dbt(self, *arguments):
        return command("dbt", "build", "--vars", "{study: study}", *arguments, cwd=self.folder)

    def build(self, *arguments):
        """The names of the models that were built and not kept."""
        result = self.dbt(*arguments)
        assert result.returncode == 0, result.stdout
        results = json.loads((self.folder / "target/run_results.json").read_text())["results"]
        self.tests_run = sum(one["unique_id"].startswith("test.") for one in results)
        built = (one["unique_id"] for one in results if one["message"] != "KEPT")
        return {key.split(".")[2] for key in built if key.startswith("model.")}

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))

    def assert_as_if_built_whole(self):
        tables = set(self.release.query("show tables")["name"]) - OF_THE_BUILD
        whole = Warehouse(self.data / "study.yml")
        assert_same_tables(self.release, whole, tables)
        checks = "from data_quality where message not like '%release%' order by all"
        pd.testing.assert_frame_equal(self.release.query(checks), whole.query(checks))


def models_in(*folders):
    places = {PROJECT_DIR / "models" / folder for folder in folders}
    return {name for name, path in MODELS.items() if places & set(path.parents)}


@pytest.fixture(scope="module")
def first(generated, tmp_path_factory):
    project = Project(copy_of_the_project(tmp_path_factory.mktemp("first")))
    write_study(shutil.copytree(generated, project.data), STUDY)
    assert project.build() == models_in(".")
    return project


@pytest.fixture
def project(first, tmp_path):
    return Project(shutil.copytree(first.folder, tmp_path / "project", symlinks=True))


def test_new_registers_build_nothing_upstream_of_the_comparison(first, project):
    registers = pd.read_csv(project.data / "PREVALENCE_2425.csv").query("PRACTICE_CODE != 'Z00007'")
    (project.data / "PREVALENCE_2425.csv").unlink()
    registers.assign(REGISTER=registers["REGISTER"] // 2).to_csv(project.data / "PREVALENCE_2526.csv", index=False)
    built = project.build()
    assert built & models_in("geography", "population", "risk", "estimates", "validation") == {"base_areas"}
    # Registers can widen the limits of its rates.
    assert built & models_in("burden") == {"standardised_burden"}
    assert built & models_in("inputs") == {"study", "read_registers", "read_model_files", "previous_release"}
    assert project.tests_run == first.tests_run
    practices = "select register from qof_comparison where area_code like 'Z0%' and area_code != 'Z00007'"
    assert project.release.query(practices).equals(first.release.query(practices) // 2)
    project.assert_as_if_built_whole()


def test_a_new_survey_is_fitted_even_after_a_partial_run(first, project):
    survey = project.data / "hse2013ai.tab"
    survey.write_text("".join(survey.read_text().splitlines(keepends=True)[:-200]))
    assert "read_survey" in project.build("--selector", "gate")
    built = project.build()
    assert ("read_survey" in built, "risk_fits" in built, "lsoa_shares" in built) == (False, True, False)
    assert not project.release.query("from model_coefficients").equals(first.release.query("from model_coefficients"))
    project.assert_as_if_built_whole()


def test_a_changed_macro_and_a_users_own_model_are_built_and_contracts_hold(project):
    project.edit("macros/formulas/poisson_z.sql", "{%- endmacro", "* 2 {%- endmacro")
    (project.folder / "models/mine.sql").write_text(MINE)
    (project.folder / "models/mine.yml").write_text("models: [{name: mine, description: My own.}]")
    built = project.build()
    assert ("funnel_scores" in built, "case_finding" in built, "base_comparison" in built) == (True, True, False)

    project.edit("models/marts/registers/qof_comparison.sql", "(has_model)", "(has_model) replace (1 as gap)")
    result = project.dbt("--select", "study", "mine", "qof_comparison")
    assert "data type mismatch" in result.stdout
    assert ("main.mine" in result.stdout, "KEPT" in result.stdout) == (True, False)
    with duckdb.connect(project.database) as warehouse:
        mine = warehouse.sql("select index_count, comment from duckdb_tables() where table_name = 'mine'")
        assert mine.fetchall() == [(1, "My own.")]


@pytest.mark.parametrize("cause", ["--full-refresh", "a setting", "an earlier release"])
def test_nothing_is_kept_after(project, cause):
    if cause == "a setting":
        write_study(project.data, STUDY | {"seed": 2})
    elif cause == "an earlier release":
        with duckdb.connect(project.database) as warehouse:
            warehouse.execute("alter table study drop column fingerprint")
    built = project.build("--select", "study", "study_strata", "read_population", *[cause] * cause.startswith("--"))
    assert built == {"study", "study_strata", "read_population"}


def test_and_without_such_a_cause_those_models_are_kept(project):
    assert project.build("--select", "study", "study_strata", "read_population") == {"study"}


@pytest.fixture
def village(tmp_path):
    project = Project(copy_of_the_project(tmp_path))
    write_study(project.data, SETTINGS, **FILES)
    return project


def test_a_hook_acts_once_in_each_build_and_not_after_it_has_gone(village):
    marts, seeds = "      +docs: {node_color: seagreen}\n", '    +post-hook: "{{ stamp_by_content() }}"\n'
    doubling = '      registers: {qof_comparison: {+post-hook: "update {{ this }} set register = 2 * register"}}\n'
    ageing = '    qof_groups: {+post-hook: "update {{ this }} set min_age = 65"}\n'
    village.edit("dbt_project.yml", marts, marts + doubling)
    village.edit("dbt_project.yml", seeds, seeds + ageing)
    # It is not ours, though it lies in a folder of ours.
    (village.folder / "models/limits/mine.sql").write_text("select now() as moment")
    for _ in range(2):
        assert "mine" in village.build()
        assert village.release.query("select max(register) from qof_comparison").iloc[0, 0] == 120
    village.edit("dbt_project.yml", doubling, "")
    village.edit("dbt_project.yml", ageing, "")
    village.build()
    village.assert_as_if_built_whole()


def test_a_file_that_changed_after_it_was_hashed_and_an_input_that_reads_the_clock_are_read_again(village):
    write_study(village.data, settings(inputs__tables__smoking__where="current_date > date '2000-01-01'"))
    reader = "models/inputs/read_registers.py"
    village.edit(reader, "    groups = ", SWAP + "    groups = ")
    (village.data / "next").write_text((village.data / "qof.csv").read_text().replace("60.0", "90.0"))
    village.build()
    assert village.release.query("select max(register) from qof_comparison").iloc[0, 0] == 90
    village.edit("study/qof.csv", "90.0", "60.0")
    assert village.build() & {"read_registers", "read_tables", "read_population"} == {"read_registers", "read_tables"}
    village.assert_as_if_built_whole()


def scale(name, column):
    def change(study, chance):
        rows = study.files[name]
        rows[column] = (rows[column] * [chance.uniform(0.97, 1.03) for _ in range(len(rows))]).round()

    return change


def lose_a_register(study, chance):
    rows = study.files["qof"]
    study.files["qof"] = rows[rows["practice"] != chance.choice(list(rows["practice"]))]


def move_a_practice(study, chance):
    study.files["practices"].loc[chance.randrange(12), "pcn"] = "N9"


def add_an_earlier_year(study, _):
    study.choices["has_earlier_year"] = True


def change_the_model(study, chance):
    if "survey" in study.files:
        study.files["survey"] = study.files["survey"].sample(frac=0.9, random_state=chance.randrange(99))
    elif "model" in study.files:
        model = json.loads(study.files["model"])
        model["coefficients"][1]["estimate"] += chance.random()
        study.files["model"] = json.dumps(model)
    else:
        study.settings["estimation"]["area_sd"] = chance.uniform(0.1, 0.5)


CHANGES = [scale("people", "n"), scale("homes", "n"), scale("lsoas", "ever"), scale("qof", "n")]
CHANGES += [lose_a_register, move_a_practice, add_an_earlier_year]
DRAWN = [("fitted", "csv"), ("model_file", "stacked"), ("published", "joined")]


@pytest.mark.parametrize("seed", range(len(DRAWN)))
def test_after_drawn_changes_a_refresh_of_a_drawn_study_equals_a_whole_build(tmp_path, seed):
    """The changes are dealt out among the studies, and made one at a time, since each could hide another."""
    chance, project, (source, form) = random.Random(seed), Project(copy_of_the_project(tmp_path)), DRAWN[seed]
    buildable = {"benchmark": None, "multilevel": None, "rakes": False, "has_area_effects": False, "qof_sexes": None}
    study = draw(seed + 1, source=source, form=form, has_earlier_year=False, report_on=None, **buildable)
    study.warehouse(project.data)
    project.build()
    for change in [*random.Random(0).sample(CHANGES, len(CHANGES))[seed :: len(DRAWN)], change_the_model]:
        change(study, chance)
        shutil.rmtree(project.data)
        study.warehouse(project.data)
        is_a_setting = change is change_the_model and source == "published"
        assert ("study_strata" in project.build()) == is_a_setting
        project.assert_as_if_built_whole()
