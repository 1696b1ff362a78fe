{%- set adult_from, young_below, old_from = 16, 35, 75 -%}
-- The share of each list's adults who are young, old, or of each sex.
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
)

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
