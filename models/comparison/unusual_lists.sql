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
        counts.people * {{ share_of_band('counts', adult_from, 'counts.last_age') }} as adults
    from {{ ref('age_sex_counts') }} as counts
    semi join lists using (area_code)
),

-- The kinds of adult whose share is judged. A null sets no limit, and the last band of head counts cannot be split.
kinds as (
    select
        'young' as trait,
        'under {{ young_below }}' as words,
        {{ young_below - 1 }} as last_age
    union all by name
    select
        'old' as trait,
        least(max(first_age), {{ old_from }}) as first_age,
        least(max(first_age), {{ old_from }}) || ' or over' as words
    from counts
    union all by name
    select distinct
        'sex' as trait,
        sex,
        sex as words
    from {{ ref('study_strata') }}
),

traits as (
    select
        counts.area_code,
        kinds.trait,
        kinds.words,
        sum(
            counts.people * coalesce(counts.sex = kinds.sex, true)::integer
            * {{ share_of_band('counts', 'greatest(kinds.first_age, ' ~ adult_from ~ ')', 'kinds.last_age') }}
        ) / sum(counts.adults) as share
    from counts
    cross join kinds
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
