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
        sum(burden.yld + burden.yll) as daly
    from {{ ref('stratum_burden') }} as burden
    inner join {{ ref('study_strata') }} as strata on burden.stratum_id = strata.stratum_id
    inner join {{ ref('standard_weights') }} as weights
        on burden.condition = weights.condition and strata.age_band = weights.age_band
    group by all
),

areas as (
    select
        condition,
        area_level,
        area_code,
        level,
        {%- for measure in ['yld', 'daly'] %}
            {{ standardised_rate(measure) }} as {{ measure }}_rate,
            {{ dobson_limit(measure, -1) }} as {{ measure }}_rate_lower_95,
            {{ dobson_limit(measure, 1) }} as {{ measure }}_rate_upper_95,
        {%- endfor %}
        sum(people) as population,
        sum(cases) as cases,
        sum(yld) as yld,
        sum(yll) as yll,
        sum(daly) as daly
    from bands
    group by condition, area_level, area_code, level
)

select
    * replace (
        if(yld_rate_lower_95 < 0, 0, yld_rate_lower_95) as yld_rate_lower_95,
        if(daly_rate_lower_95 < 0, 0, daly_rate_lower_95) as daly_rate_lower_95
    )
from areas
