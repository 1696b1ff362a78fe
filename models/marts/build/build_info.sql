with taken as (
    select
        input,
        unnest(files) as part
    from {{ ref('input_checks') }}
),

files as (
    select
        to_json(list(
            { 'input': input, 'file': part['file'], 'bytes': part['bytes'], 'sha256': part['sha256'] }
            order by input, part['file']
        ))::varchar as inputs
    from taken
)

select
    study.study,
    study.format_version,
    '{{ invocation_id }}' as build_id,
    '{{ run_started_at }}'::timestamp as built_at,
    study.seed,
    study.versions,
    study.settings,
    files.inputs,
    study.is_synthetic
from {{ ref('study') }} as study
cross join files
