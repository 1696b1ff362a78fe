-- Is everyone counted once? A total must be the sum of its areas, and no area may be the sum of others.
with counts as (
    select
        area_code,
        min(place) as place,
        sum(people) as people,
        -- Sums of these agree only where those of every age and sex do.
        sum(round(people)::hugeint * (1 + hash(sex, first_age) % 1000000000000)::hugeint) as mix
    from {{ ref('input_population') }}
    group by all
),

base as (
    select counts.* from counts
    semi join {{ ref('base_areas') }} using (area_code)
),

members as (
    select
        code as area_code,
        base_area_code
    from {{ ref('input_hierarchy') }}
    union distinct
    select
        counts.area_code,
        base.area_code as base_area_code
    from counts
    cross join {{ ref('study') }} as study
    cross join base
    where counts.area_code = study.country_code or {{ is_named_total('counts.area_code') }}
),

missed_totals as (
    select
        format(
            'its row for {} has {:,.0f} people, and the areas in it have {:,.0f}. ',
            totals.area_code, totals.people, sum(base.people)
        ) || if(
            sum(base.people) > totals.people,
            'Some of those are totals too: leave them out with inputs.population.where.',
            'Add the areas that are missing or, if the study is of a part, leave this row out with "where".'
        ) as message
    from counts as totals
    anti join base as own on totals.area_code = own.area_code
    inner join members on totals.area_code = members.area_code
    inner join base on members.base_area_code = base.area_code
    group by totals.area_code, totals.people
    having
        sum(base.people) > 1.02 * totals.people + 50
        or (sum(base.people) < 0.98 * totals.people - 50 and count(base.people) = count(*))
),

-- A subtotal stands next to its areas, in the file's order or in that of the codes.
running as (
    select
        base.*,
        orders.is_by_code,
        row_number() over in_order as position,
        sum(base.mix) over in_order as up_to,
        sum(base.mix) over (partition by orders.is_by_code) as everyone,
        count(*) over (partition by orders.is_by_code) as areas,
        -- Tiny areas can add up by chance, and so can made-up ones that are multiples of one another.
        (base.people >= 1000 and stddev_pop(base.mix / base.people) over (partition by orders.is_by_code) > 1000)
        or regexp_matches(base.area_code, '(?i)^all$|total') as is_telling
    from base
    cross join (values (true), (false)) as orders (is_by_code)
    where base.mix > 0
    window in_order as (partition by orders.is_by_code order by if(orders.is_by_code, 0, base.place), base.area_code)
),

subtotals as (
    select own.area_code from running as own
    inner join running as last_one on own.is_by_code = last_one.is_by_code and own.up_to + own.mix = last_one.up_to
    where own.is_telling and last_one.position > own.position + 1
    union distinct
    select own.area_code from running as own
    inner join running as first_one
        on own.is_by_code = first_one.is_by_code and own.up_to - 2 * own.mix = first_one.up_to - first_one.mix
    where own.is_telling and first_one.position < own.position - 1
    union distinct
    -- A rounded total, anywhere in the file.
    select area_code from running
    where is_telling and areas > 2 and abs(2 * mix - everyone) < least(0.0005 * everyone, 3e12 * areas)
),

faults as (
    select message from missed_totals
    union all
    select
        format(
            'the area {} has as many people of each age and sex as some others together, so it seems to be their '
            || 'total. Leave it out with inputs.population.where, or name it under areas.country or the hierarchy.',
            area_code
        ) as message
    from subtotals
    union all
    select
        format(
            'the areas up to {} have the same people as those after it, so it seems to hold two geographies. '
            || 'Keep one with inputs.population.where.',
            area_code
        ) as message
    from running
    where is_telling and 2 * up_to = everyone and position between 2 and areas - 2 and 2 * position != areas
    union all
    select
        format('{} seem to be one area. Write its code in one way.', string_agg(area_code, ' and ' order by area_code))
            as message
    from base
    group by lower(ltrim(area_code, '0'))
    having count(*) > 1
)

select
    'people_are_counted_once' as check_name,
    files.input,
    files.input as subject,
    1 as total,
    least(count(faults.message), 1) as affected,
    if(count(faults.message) > 0, 'error', 'pass') as outcome,
    files.file || ': ' || coalesce(max(faults.message), 'its areas agree with its totals, and none is one.') as message
from {{ ref('input_checks') }} as files
left join faults on true
where files.input = 'inputs.population' and files.file is not null
group by files.input, files.file
