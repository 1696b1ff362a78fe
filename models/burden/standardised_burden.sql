with bands as (
    select
        burden.condition,
        burden.area_level,
        burden.area_code,
        burden.level,
        weights.age_band,
        weights.standard_weight,
        sum(burden.people) as people,
        sum(burden.cases) as cases,
        sum(burden.yld) as yld,
        sum(burden.yll) as yll,
        sum(burden.deaths) as deaths,
        sum(burden.yll_variance) as yll_variance,
        sum(burden.yld + burden.yll) as daly
    from {{ ref('stratum_burden') }} as burden
    inner join {{ ref('study_strata') }} as strata on burden.stratum_id = strata.stratum_id
    inner join {{ ref('standard_weights') }} as weights
        on burden.condition = weights.condition and strata.age_band = weights.age_band
    group by all
)

select
    condition,
    area_level,
    area_code,
    level,
    {{ standardised_rate('yld') }} as yld_rate,
    {{ standardised_rate('daly') }} as daly_rate,
    1e10 * sum(pow(standard_weight / nullif(people, 0), 2) * yll_variance) as yll_rate_variance,
    {{ for_each('sum(#) as #', ['cases', 'yld', 'yll', 'daly', 'deaths', 'yll_variance']) }}
    sum(people) as population
from bands
group by condition, area_level, area_code, level
