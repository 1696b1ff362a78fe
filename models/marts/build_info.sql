select
    study,
    format_version,
    '{{ invocation_id }}' as build_id,
    '{{ run_started_at }}'::timestamp as built_at,
    seed,
    versions,
    settings,
    inputs,
    is_synthetic
from {{ ref('study') }}
