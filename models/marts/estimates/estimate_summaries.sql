select
    estimates.condition,
    estimates.area_level,
    count(*) as areas,
    avg(estimates.prevalence) as mean,
    stddev_samp(estimates.prevalence) as standard_deviation,
    {%- for percent in [0, 5, 25, 50, 75, 95, 100] %}
        quantile_cont(estimates.prevalence, {{ percent / 100 }}) as p{{ percent }},
    {%- endfor %}
    estimates.is_synthetic,
    estimates.is_apportioned
from {{ ref('area_estimates') }} as estimates
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
where not areas.is_unallocated
group by all
order by estimates.condition, estimates.area_level
