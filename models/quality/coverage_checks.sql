-- Patients who live outside a table's country are expected to have no data. Any others without it are the mark of
-- a missed LSOA vintage or a cut-off file.
with homes as (
    select
        lsoa_code,
        {{ code_family('lsoa_code') }} as code_family,
        sum(patients) as patients
    from {{ ref('patient_homes') }}
    group by all
),

covered as (
    select
        factor,
        lsoa_code,
        min(coverage) as coverage
    from {{ ref('lsoa_shares') }}
    group by all
),

families as (
    select distinct
        factor,
        {{ code_family('lsoa_code') }} as code_family
    from covered
),

tallies as (
    select
        families.factor,
        sum(homes.patients) as total,
        sum(homes.patients * (1 - coalesce(covered.coverage, 0))) as affected,
        min(homes.lsoa_code) filter (where coalesce(covered.coverage, 0) < 1) as example
    from homes
    inner join families on homes.code_family = families.code_family
    left join covered on families.factor = covered.factor and homes.lsoa_code = covered.lsoa_code
    group by all
),

factors as (
    select distinct factor from {{ ref('study_levels') }}
)

select
    'table_matches_areas' as check_name,
    factors.factor as subject,
    case
        when geographies.geography is null or geographies.ambiguous_code is not null then 'error'
        when study.has_registrations and tallies.affected > study.unmatched_patients * tallies.total then 'error'
        when tallies.affected > 0 then 'warning'
        else 'pass'
    end as outcome,
    coalesce(tallies.affected, 0) as affected,
    coalesce(tallies.total, geographies.matched_zones, 0) as total,
    case
        when geographies.geography is null
            then format(
                'No code in the table for "{}" belongs to an area, a home LSOA or a lookup. '
                || 'Check its area column under inputs.tables, or add a lookup for its geography.',
                factors.factor
            )
        when geographies.ambiguous_code is not null
            then format(
                'In the table for "{}", the code {} could stand for places in two geographies. '
                || 'Set its geography under inputs.tables: area, home, or that of a lookup.',
                factors.factor, geographies.ambiguous_code
            )
        when tallies.affected > 0 and study.has_registrations
            then format(
                'The table for "{}" has no data for {:.2f}% of patients, such as those in {}. If it is on another '
                || 'LSOA vintage (2011 or 2021), add the lookup under inputs.lookups; if the gaps are real, '
                || 'thresholds.unmatched_patients sets how many are accepted.',
                factors.factor, 100 * tallies.affected / tallies.total, tallies.example
            )
        when tallies.affected > 0
            then
                format(
                    'The table for "{}" lacks data for all or part of some areas, such as {}.',
                    factors.factor,
                    tallies.example
                )
        else format('The table for "{}" is on the geography "{}".', factors.factor, geographies.geography)
    end as message
from factors
left join {{ ref('factor_geographies') }} as geographies on factors.factor = geographies.factor
left join tallies on factors.factor = tallies.factor
cross join {{ ref('study') }} as study
