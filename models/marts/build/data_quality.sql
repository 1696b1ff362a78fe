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

select  -- noqa: ST06
    checks.check_name,
    checks.subject,
    checks.outcome,
    -- This one counts patients, so its total less the published lists would be a withheld area's.
    {%- set is_in_percent = "study.withhold_below > 0 and checks.check_name = 'table_matches_areas'" %}
    if({{ is_in_percent }}, ceil(100 * checks.affected / greatest(checks.total, 1)), checks.affected)::bigint
        as affected,
    if({{ is_in_percent }}, 100, checks.total)::bigint as total,
    checks.message,
    study.is_synthetic
from checks
cross join {{ ref('study') }} as study
order by checks.check_name, checks.subject
