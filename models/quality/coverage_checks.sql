-- Patients who live outside a table's country are expected to have no data. Patients whose LSOA code starts
-- like those that do have data, and still has none, are the mark of a missed vintage or a cut-off file.
with homes as (
    select
        lsoa_code,
        sum(patients) as patients
    from {{ ref('patient_homes') }}
    group by all
),

covered as (
    select distinct
        factor,
        lsoa_code
    from {{ ref('lsoa_shares') }}
),

prefixes as (
    select distinct
        factor,
        left(lsoa_code, 3) as prefix
    from covered
),

tallies as (
    select
        prefixes.factor,
        sum(homes.patients) as total,
        coalesce(sum(homes.patients) filter (where covered.lsoa_code is null), 0) as affected,
        min(homes.lsoa_code) filter (where covered.lsoa_code is null) as example
    from homes
    inner join prefixes on left(homes.lsoa_code, 3) = prefixes.prefix
    left join covered on prefixes.factor = covered.factor and homes.lsoa_code = covered.lsoa_code
    group by all
),

factors as (
    select distinct factor from {{ ref('study_levels') }}
)

select
    'table_matches_areas' as check_name,
    factors.factor as subject,
    case
        when geographies.geography is null then 'error'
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
        when tallies.affected > 0 and study.has_registrations
            then format(
                'The table for "{}" has no data for {:.2f}% of patients, such as those in {}. If it is on another '
                || 'LSOA vintage (2011 or 2021), add the lookup under inputs.lookups; if the gaps are real, '
                || 'thresholds.unmatched_patients sets how many are accepted.',
                factors.factor, 100 * tallies.affected / tallies.total, tallies.example
            )
        when tallies.affected > 0
            then format('The table for "{}" has no data for some areas, such as {}.', factors.factor, tallies.example)
        else format('The table for "{}" is on the geography "{}".', factors.factor, geographies.geography)
    end as message
from factors
left join {{ ref('factor_geographies') }} as geographies on factors.factor = geographies.factor
left join tallies on factors.factor = tallies.factor
cross join {{ ref('study') }} as study
