{{ config(post_hook="{{ export_beside_releases(this, 'data_quality.csv') }}") }}

-- The gate's whole report. Checks between files would only echo a file that is unreadable or has errors of its own.
with within_files as (
    select * from {{ ref('input_checks') }}
),

between_files as (
    select * from {{ ref('head_count_checks') }}
    union all by name
    select * from {{ ref('coverage_checks') }}
    union all by name
    select * from {{ ref('lookup_checks') }}
    union all by name
    select * from {{ ref('level_checks') }}
    union all by name
    select * from {{ ref('source_checks') }}
    union all by name
    select * from {{ ref('register_age_checks') }}
    union all by name
    select * from {{ ref('method_checks') }}
    union all by name
    select * from {{ ref('area_checks') }}
    union all by name
    select * from {{ ref('shape_checks') }}
),

faulty as (
    select
        input,
        check_name = 'file_is_readable'
        and regexp_matches(input, '^inputs[.](population|registrations|hierarchy|lookups)') as is_foundation
    from within_files
    where outcome = 'error'
),

checks as (
    select * from within_files
    union all by name
    select * from between_files
    where not exists (
        select 1 from faulty
        where faulty.input = between_files.input or faulty.is_foundation
    )
),

ranked as (
    select
        checks.*,
        study.is_synthetic,
        list_position(['pass', 'warning', 'error'], checks.outcome) as severity
    from checks
    cross join {{ ref('study') }} as study
    qualify severity = max(severity) over (partition by checks.check_name, checks.subject)
)

select
    check_name,
    subject,
    outcome,
    max(affected) as affected,
    max(total) as total,
    string_agg(distinct message, chr(10) order by message) as message,
    any_value(is_synthetic) as is_synthetic
from ranked
group by all
order by max(severity) desc, subject asc, check_name asc
