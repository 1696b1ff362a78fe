{%- set folds, most_members = 5, 500 -%}
-- What a usual register allows for beyond age, and the fold that is held out with each area. Whole larger areas are
-- dealt into folds: those of the coarsest level that has enough of them, unless they are as large as regions.
with traits as (
    select
        area_code,
        factor,
        level as trait,
        avg(share) as amount
    from {{ ref('marginals') }}
    group by all
    union all
    select
        area_code,
        factor,
        '' as trait,
        score as amount
    from {{ ref('mean_scores') }}
    union all
    -- The share of the old is left to the ratios by age. A young list also differs in those who have moved away.
    select
        area_code,
        if(trait = 'sex', 'sex', 'age_band') as factor,
        words as trait,
        share as amount
    from {{ ref('adult_mixes') }}
    where trait != 'old'
),

described as (
    select traits.*
    from traits
    semi join {{ ref('register_lists') }} using (area_code)
    inner join {{ ref('study') }} as study on not list_contains(study.not_in_usual_register, traits.factor)
),

complete as (
    select
        area_code,
        list(amount order by factor, trait) as traits
    from described
    group by area_code
    having count(*) = (select count(distinct known.factor || ':' || known.trait) from described as known)
),

parents as (
    select
        parents.base_area_code as area_code,
        parents.area_level,
        arg_max(parents.area_code, (round(parents.fraction, 12), parents.area_code)) as parent_code
    from {{ ref('base_area_parents') }} as parents
    semi join complete on parents.base_area_code = complete.area_code
    group by all
),

sizes as (
    select
        area_level,
        count(*) as members
    from parents
    group by area_level, parent_code
),

held_out as (
    select sizes.area_level
    from sizes
    inner join {{ ref('study_area_levels') }} as levels using (area_level)
    group by sizes.area_level, levels.placement
    -- The other folds must hold enough to fit on. Without its one city, a board knows nothing of city practices.
    having max(sizes.members) <= greatest(sum(sizes.members) / 3, 1)
    order by
        levels.placement = 'base',
        avg(sizes.members) > {{ most_members }},
        least(count(*), {{ folds }}) desc,
        levels.placement = 'apportioned',
        count(*),
        sizes.area_level
    limit 1
)

select
    area_code,
    complete.traits,
    parents.area_level as held_out_level,
    dense_rank() over (order by parents.parent_code) % {{ folds }} as fold,
    (select string_agg(distinct described.factor, ', ' order by described.factor) from described) as allows_for
from complete
inner join parents using (area_code)
semi join held_out on parents.area_level = held_out.area_level
