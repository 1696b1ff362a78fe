{%- set adult_from, young_below, old_from, fewest_areas = 16, 35, 75, 5 -%}
-- Lists that are unlike the median one, so that their patients may be unlike their neighbours. A large practice
-- needs many neighbourhoods, so patients count as scattered only if they are also thin on the ground.
with lists as (
    select base_areas.area_code
    from {{ ref('base_areas') }} as base_areas
    cross join {{ ref('study') }} as study
    where study.has_registrations or exists (select 1 from {{ ref('input_registers') }})
),

counts as (
    select
        counts.*,
        least(max(counts.first_age) over (), {{ old_from }}) as old_from,
        counts.people * {{ share_of_band('counts', adult_from, 'counts.last_age') }} as adults
    from {{ ref('age_sex_counts') }} as counts
    semi join lists using (area_code)
),

sexes as (
    select distinct sex from {{ ref('study_strata') }}
),

traits as (
    select
        counts.area_code,
        'young' as trait,
        'under {{ young_below }}' as words,
        sum(counts.people * {{ share_of_band('counts', adult_from, young_below - 1) }}) / sum(counts.adults) as share
    from counts
    group by all
    having sum(counts.adults) > 0
    union all
    select
        counts.area_code,
        'old' as trait,
        counts.old_from || ' or over' as words,
        sum(counts.adults * {{ share_of_band('counts', 'counts.old_from', 'counts.last_age') }})
        / sum(counts.adults) as share
    from counts
    group by all
    having sum(counts.adults) > 0
    union all
    select
        counts.area_code,
        'sex' as trait,
        sexes.sex as words,
        sum(if(counts.sex = sexes.sex, counts.adults, 0)) / sum(counts.adults) as share
    from counts
    cross join sexes
    group by all
    having sum(counts.adults) > 0
),

mixes as (
    select
        traits.area_code,
        list_position(['young', 'old', 'sex'], traits.trait) as position,
        format(
            '{} of its adults are {}, as {}.',
            -- The head counts of a small area can be withheld.
            if(study.withhold_below > 0, 'Unusually many', round(100 * traits.share)::integer || '%'),
            traits.words,
            ['on a list of students', 'in care homes', 'on a list for one group, such as homeless people'][position]
        ) as reason
    from traits
    cross join {{ ref('study') }} as study
    window alike as (partition by traits.trait, traits.words)
    qualify
        count(*) over alike >= {{ fewest_areas }}
        and round(traits.share - median(traits.share) over alike, 12)
        > if(traits.trait = 'sex', study.unusual_sexes, study.unusual_ages)
),

homes as (
    select
        area_code,
        {{ effective_number('patients') }} as effective_homes,
        sum(patients * patients) / sum(patients) as patients_per_home
    from {{ ref('patient_homes') }}
    group by all
),

reasons as (
    select * from mixes
    union all
    select
        homes.area_code,
        4 as position,
        'Its patients are scattered far beyond one neighbourhood, as with an online practice.' as reason
    from homes
    cross join {{ ref('study') }} as study
    qualify
        count(*) over () >= {{ fewest_areas }}
        and homes.effective_homes > study.scattered_list * median(homes.effective_homes) over ()
        and homes.patients_per_home < median(homes.patients_per_home) over () / 2
    union all
    select
        areas.area_code,
        5 as position,
        'It has outgrown the count of where its patients live, as after a merger.' as reason
    from {{ ref('known_areas') }} as areas
    cross join {{ ref('study') }} as study
    where areas.placed_patients < study.outgrown_list * areas.listed_patients
)

select
    area_code,
    string_agg(reason, ' ' order by position, reason) as unusual_list
from reasons
group by all
