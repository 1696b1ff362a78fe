{%- set folds, enough_areas = 5, 10 -%}
-- What a usual register allows for beyond age, and the fold that is held out with each area. Whole larger areas are
-- dealt into folds: those of the coarsest level that has enough of them, or else of the finest.
with areas as (
    select distinct area_code from {{ ref('register_lists') }}
),

traits as (
    select
        area_code,
        factor,
        level as trait,
        avg(share) as amount
    from {{ ref('marginals') }}
    semi join areas using (area_code)
    group by all
    union all by name
    select
        area_code,
        factor,
        '' as trait,
        score as amount
    from {{ ref('mean_scores') }}
    semi join areas using (area_code)
),

described as (
    select
        area_code,
        factor,
        trait,
        amount
    from traits
    cross join {{ ref('study') }} as study
    where not list_contains(study.not_in_usual_register, traits.factor)
    union all
    -- The share of the old is left to the ratios by age. A young list also differs in those who have moved away.
    select
        area_code,
        if(trait = 'sex', 'sex', 'age_band') as factor,
        words as trait,
        share as amount
    from {{ ref('adult_mixes') }}
    semi join areas using (area_code)
    where trait != 'old'
),

complete as (
    select
        area_code,
        list(amount order by factor, trait) as traits
    from described
    group by area_code
    qualify count(*) = max(count(*)) over ()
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
    cross join {{ ref('study') }} as study
    group by sizes.area_level, study.base_level
    -- The other folds must hold enough to fit on.
    having max(sizes.members) <= greatest(sum(sizes.members) / 2, 1)
    order by
        sizes.area_level = study.base_level,
        count(*) < {{ enough_areas }},
        abs(count(*) - {{ enough_areas }}),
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
