with checks as (
    select * from {{ ref('coverage_checks') }}
    union all by name
    select * from {{ ref('condition_checks') }}
    union all by name
    select * from {{ ref('level_checks') }}
    union all by name
    select * from {{ ref('model_checks') }}
    union all by name
    select * from {{ ref('register_age_checks') }}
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
