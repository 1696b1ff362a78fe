-- A condition's mean disability weight, what stands in for unknown deaths, and its rating. The weights are for
-- current illness, so cases that were ever diagnosed have no years lived with disability without the share ill now.
with published as (
    select
        disease,
        sum(share * weight) as disability_weight
    from {{ ref('disability_weights') }}
    group by all
)

select
    burdens.condition,
    burdens.adjustment,
    conditions.is_ever_diagnosed,
    if(conditions.is_ever_diagnosed, burdens.share_ill_now, 1) as share_ill_now,
    burdens.cause is not null as has_deaths,
    coalesce(published.disability_weight, list_inner_product(burdens.shares, burdens.weights)) as disability_weight,
    not burdens.fatal as has_no_deaths,
    case
        when list_avg(burdens.scores) >= study.green_from then 'green'
        when list_avg(burdens.scores) >= study.amber_from then 'amber'
        when burdens.scores is not null then 'red'
    end as rating
from {{ ref('study_burdens') }} as burdens
inner join {{ ref('study_conditions') }} as conditions using (condition)
left join published on lower(burdens.disease) = published.disease
cross join {{ ref('study') }} as study
