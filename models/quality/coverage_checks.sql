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

-- The larger zones, such as districts, that have patients and no data.
absent_zones as (
    select
        geographies.factor,
        list_sort(list(distinct lsoa_zones.zone_code)) as codes
    from {{ ref('factor_geographies') }} as geographies
    inner join {{ ref('lsoa_zones') }} as lsoa_zones on geographies.geography = lsoa_zones.geography
    anti join {{ ref('zone_amounts') }} as amounts
        on geographies.factor = amounts.factor and lsoa_zones.zone_code = amounts.zone_code
    where geographies.geography != 'home' and not {{ is_lsoa('lsoa_zones.zone_code') }}
    group by all
),

home_vintage as (
    select {{ lsoa_vintage('lsoa_code') }} as vintage from homes
),

table_vintages as (
    select
        factor,
        {{ lsoa_vintage('zone_code') }} as vintage
    from {{ ref('zone_amounts') }}
    group by factor
),

factors as (
    select distinct
        levels.factor,
        levels.input,
        table_vintages.vintage,
        home_vintage.vintage as home_vintage,
        files.file
    from {{ ref('study_levels') }} as levels
    inner join {{ ref('input_checks') }} as files on levels.input = files.input and files.file is not null
    left join table_vintages on levels.factor = table_vintages.factor
    cross join home_vintage
)

select
    'table_matches_areas' as check_name,
    factors.input,
    factors.factor as subject,
    case
        when geographies.geography is null or geographies.ambiguous_code is not null then 'error'
        when study.has_registrations and tallies.affected > study.unmatched_patients * tallies.total then 'error'
        when tallies.affected > 0 then 'warning'
        else 'pass'
    end as outcome,
    coalesce(tallies.affected, 0) as affected,
    coalesce(tallies.total, geographies.matched_zones, 0) as total,
    factors.file || ': ' || case
        when geographies.geography is null
            then 'no code in it belongs to an area, a home LSOA or a lookup. Check its area column, or add a lookup.'
        when geographies.ambiguous_code is not null
            then format(
                'the code {} could stand for places in two geographies. Set {}.geography to area, home or a lookup''s.',
                geographies.ambiguous_code, factors.input
            )
        when tallies.affected > 0 and not study.has_registrations
            then format('it lacks data for all or part of some areas, such as {}.', tallies.example)
        when tallies.affected > 0
            then format(
                'it has no data for {:.2f}% of patients, such as those in {}. {}',
                100 * tallies.affected / tallies.total,
                tallies.example,
                case
                    when factors.vintage != factors.home_vintage
                        then format(
                            'Its LSOAs are of the {} vintage and the patients'' of {}: supply the lookup between them.',
                            factors.vintage, factors.home_vintage
                        )
                    when absent_zones.codes is not null
                        then format(
                            'It has no figures for {}{}. If those have other codes in it, list them under {}.recode.',
                            array_to_string(absent_zones.codes[:6], ', '),
                            if(len(absent_zones.codes) > 6, ' and others', ''),
                            factors.input
                        )
                    else 'It may be cut short, or need a lookup from another LSOA vintage.'
                end || ' If the gaps are real, thresholds.unmatched_patients sets how many are accepted.'
            )
        else format(
            'it gives {} on the geography "{}"{}.',
            factors.factor,
            geographies.geography,
            coalesce(', with LSOAs of ' || factors.vintage, '')
        )
    end as message
from factors
left join {{ ref('factor_geographies') }} as geographies on factors.factor = geographies.factor
left join tallies on factors.factor = tallies.factor
left join absent_zones on factors.factor = absent_zones.factor
cross join {{ ref('study') }} as study
