-- Do the files describe the same areas at about the same time? A file whose missing areas are all those after
-- its last code has probably been cut off, and certainly if it also ends in the middle of a line.
with files as (
    select * from {{ ref('input_checks') }}
    where file is not null
),

counted as (
    select sources.*
    from {{ ref('area_sources') }} as sources
    semi join {{ ref('age_sex_counts') }} using (area_code)
    where sources.input != 'inputs.population'
),

placed as (
    select
        *,
        area_code > max(area_code) filter (where is_present) over (partition by input) as is_after_the_end
    from counted
),

tallies as (
    select
        input,
        count(*) as total,
        count(*) filter (where not is_present) as affected,
        min(area_code) filter (where not is_present) as example,
        max(area_code) filter (where is_present) as last_code,
        count(*) filter (where is_after_the_end) > greatest(0.01 * count(*), 2)
        and avg(is_present::integer) filter (where not is_after_the_end) > 0.9 as stops_early
    from placed
    group by input
),

dated as (
    select
        *,
        max(dated) over () as latest,
        arg_max(file, (dated, file)) over () as latest_file
    from files
    where dated is not null
),

outgrown as (
    select
        study.low_coverage,
        count(*) as total,
        count(*) filter (where areas.placed_patients < study.low_coverage * areas.listed_patients) as affected
    from {{ ref('known_areas') }} as areas
    cross join {{ ref('study') }} as study
    where areas.has_homes and areas.listed_patients > 0
    group by study.low_coverage
)

select
    'areas_are_in_file' as check_name,
    input,
    input as subject,
    tallies.affected,
    tallies.total,
    case
        when tallies.affected = tallies.total or (tallies.stops_early and files.ends_mid_line) then 'error'
        when tallies.affected > 0 then 'warning'
        else 'pass'
    end as outcome,
    format('{}: {:,} of {:,} areas with head counts are not in it', files.file, tallies.affected, tallies.total)
    || coalesce(', such as ' || tallies.example, '')
    || case
        when tallies.affected = tallies.total then '. Check that its area column has the same codes.'
        when
            tallies.stops_early
            then '. It stops at ' || tallies.last_code || ', so it may be cut short: download it again.'
        else '.'
    end as message
from tallies
inner join files using (input)
union all by name
select
    'dates_are_close' as check_name,
    dated.input,
    dated.input as subject,
    1 as total,
    (date_sub('month', dated.dated, dated.latest) > study.months_apart)::integer as affected,
    if(date_sub('month', dated.dated, dated.latest) > study.months_apart, 'warning', 'pass') as outcome,
    format(
        '{} is dated {}, {} months before {}.',
        dated.file, dated.dated::varchar, date_sub('month', dated.dated, dated.latest), dated.latest_file
    ) as message
from dated
cross join {{ ref('study') }} as study
union all by name
select
    'lsoa_rows_cover_lists' as check_name,
    files.input,
    files.input as subject,
    outgrown.affected,
    outgrown.total,
    if(outgrown.affected > 0, 'warning', 'pass') as outcome,
    format(
        '{}: {:,} of {:,} areas have under {:g}% of their list in it, and are flagged for low coverage.',
        files.file, outgrown.affected, outgrown.total, 100 * outgrown.low_coverage
    ) || if(outgrown.affected > 0, ' Use a file of the same date as the head counts.', '') as message
from outgrown
inner join files on files.input = 'inputs.registrations'
