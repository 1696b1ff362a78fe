{{ config(post_hook="{{ export_beside_releases(this, 'data_quality.csv') }}") }}

with checks as (
    select * from {{ ref('input_quality') }}
    union all by name
    select * from {{ ref('condition_checks') }}
    union all by name
    select * from {{ ref('model_checks') }}
    union all by name
    select * from {{ ref('shift_checks') }}
    union all by name
    select * from {{ ref('multilevel_checks') }}
    union all by name
    select * from {{ ref('register_checks') }}
    union all by name
    select * from {{ ref('disclosure_checks') }}
)

select
    checks.check_name,
    checks.subject,
    checks.outcome,
    checks.affected::bigint as affected,
    checks.total::bigint as total,
    checks.message,
    study.is_synthetic
from checks
cross join {{ ref('study') }} as study
order by checks.check_name, checks.subject
