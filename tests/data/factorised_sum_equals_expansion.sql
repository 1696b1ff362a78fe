-- For each condition, expands the areas with the lowest and the highest prevalence and one more, cell by
-- cell: the weights must sum to 1, and the weighted risks to the published prevalence by the papers' method.
-- A model with over two million cells is too large to expand in every build.
with block_sizes as (
    select
        condition,
        count(*) / count(distinct block_id) as cells
    from {{ ref('risk_cells') }}
    where kind = 'factors'
    group by condition, factors
    union all
    select
        condition,
        count(*) as cells
    from {{ ref('risk_cells') }}
    where kind = 'age_sex'
    group by condition
),

expandable as (
    select condition
    from block_sizes
    group by condition
    having product(cells) <= 2e6
),

base as (
    select estimates.*
    from {{ ref('prevalence_estimates') }} as estimates
    inner join expandable using (condition)
    inner join {{ ref('study') }} as study on estimates.area_level = study.base_level
),

picks as (
    select
        condition,
        unnest([
            arg_min(area_code, prevalence),
            arg_max(area_code, prevalence),
            arg_min(area_code, md5(condition || area_code))
        ]) as area_code
    from base
    group by condition
),

sampled as materialized (
    select base.* from base
    semi join picks using (condition, area_code)
),

sampled_strata as (
    select
        condition,
        area_code,
        strata.sex,
        strata.age_band,
        estimates.share as population_share
    from sampled
    inner join {{ ref('stratum_estimates') }} as estimates using (condition, area_code)
    inner join {{ ref('study_strata') }} as strata on estimates.stratum_id = strata.stratum_id
),

expanded as (
    select
        condition,
        area_code,
        sum(weight) as weight,
        sum(weight * risk) as prevalence
    from ({{ expand_cells('select * from sampled_strata', ref('risk_group_shares')) }})
    group by all
)

select
    sampled.condition,
    sampled.area_code,
    expanded.weight,
    expanded.prevalence - sampled.unadjusted_prevalence as difference
from sampled
left join expanded using (condition, area_code)
where {{ differs('expanded.weight', 1) }} or {{ differs('sampled.unadjusted_prevalence', 'expanded.prevalence') }}
