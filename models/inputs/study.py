"""The first node: it checks the study before any other work starts."""

import json
import os

from prevalence.build.fingerprints import code_fingerprints, file_states_by_kind, input_fingerprints, study_fingerprint
from prevalence.build.provenance import provenance
from prevalence.build.run import DATA_VARIABLE
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import settings_row


def model(dbt: Dbt, session: Session) -> Arrow:
    validates = str(dbt.config.meta_get("validate")).lower() == "true"
    data = dbt.config.meta_get("data") or os.environ.get(DATA_VARIABLE, "")
    run = Run.start(dbt.config.meta_get("study"), data, dbt.config.meta_get("database"), validates)
    # Before the hashes, so that a change between the two is seen.
    states, inputs = file_states_by_kind(run), input_fingerprints(run)
    code, fit_code = code_fingerprints()
    hashes = {"fingerprint": study_fingerprint(run, code), "fit_code": fit_code, "file_states": json.dumps(states)}
    hashes_by_kind = {"input_kinds": [*inputs], "input_fingerprints": [*inputs.values()]}
    return typed(
        [settings_row(run) | provenance(run) | hashes | hashes_by_kind],
        run=str,
        study=str,
        is_synthetic=bool,
        base_level=str,
        country_code=str,
        country_name=str,
        oldest_age=int,
        survey_region=str,
        levels_by_code=list[str],
        described_factors=list[str],
        imputed_copies=int,
        has_head_counts=bool,
        has_registrations=bool,
        low_coverage=float,
        unmatched_patients=float,
        imprecise=float,
        small_population=int,
        intervals_disagree=float,
        fewest_respondents=int,
        withhold_below=int,
        months_apart=int,
        large_change=float,
        lowest_detection_ratio=float,
        highest_detection_ratio=float,
        register_share=float,
        register_ratio=float,
        unusual_ages=float,
        unusual_sexes=float,
        scattered_list=float,
        outgrown_list=float,
        sudden_change=float,
        prediction_intervals=bool,
        cluster_decay=float,
        within_area_variance=float,
        area_sd=float,
        peers=int,
        winsorise=float,
        winsorising_z=float,
        fewest_areas=int,
        not_in_usual_register=list[str],
        forecast_level=str,
        reported_level=str,
        reported_codes=list[str],
        deprivation_factor=str,
        most_deprived=str,
        least_deprived=str,
        green_from=float,
        amber_from=float,
        format_version=int,
        versions=str,
        settings=str,
        seed=int,
        fingerprint=str,
        fit_code=str,
        file_states=str,
        input_kinds=list[str],
        input_fingerprints=list[str],
    )
