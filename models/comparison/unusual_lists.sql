{%- set fewest_areas = 5 -%}
-- Lists that are unlike the median one, so that their patients may be unlike their neighbours. A large practice
-- needs many neighbourhoods, so patients count as scattered only if they are also thin on the ground.
with mixes as (
    select
        traits.area_code,
        list_position(['young', 'old', 'sex'], traits.trait) as position,
        format(
            '{} of its adults are {}.',
            -- The head counts of a small area can be withheld.
            if(study.withhold_below > 0, 'Unusually many', round(100 * traits.share)::integer || '%'),
            traits.words
        ) as reason
    from {{ ref('adult_mixes') }} as traits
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
        'Its patients are scattered far beyond one neighbourhood.' as reason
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
        'It has outgrown the count of where its patients live.' as reason
    from {{ ref('known_areas') }} as areas
    cross join {{ ref('study') }} as study
    where areas.placed_patients < study.outgrown_list * areas.listed_patients
)

select
    area_code,
    string_agg(reason, ' ' order by position, reason) as unusual_list
from reasons
group by all
