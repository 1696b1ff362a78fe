{#-
The definition of an estimate: every combination of levels, its weight (the product of the area's shares)
and its risk. `chosen_strata` is a query with the columns condition, area_code, sex, age_band and population_share.
Factors whose joint shares are in the table `risk_groups` take those.

It shares nothing with the factorised sum but its inputs, so it can check it. Tables go by their bare
names because the same text is installed in the published database. That must run in DuckDB 1.x too, where looking
up a key in a map has given a list.
-#}
{% macro expand_cells(chosen_strata, risk_groups) -%}
    with recursive strata as (
        {{ chosen_strata }}
    ),

    coefficients as (
        select
            condition,
            term,
            level,
            estimate
        from {{ ref('model_coefficients').identifier }}
        where model = 'local'
    ),

    steps as (
        select
            condition,
            factor,
            row_number() over (partition by condition order by factor) as step,
            count(*) over (partition by condition) as last_step
        from (
            select distinct
                condition,
                unnest(string_split(term, ':') || ['sex', 'age_band']) as factor
            from coefficients
        )
        where factor != 'intercept'
    ),

    survey_groups as (
        select
            strata.*,
            string_split(known.factors, ':') as factors,
            known.levels,
            known.share
        from strata
        inner join {{ risk_groups }} as known using (condition, sex, age_band)
        where known.levels is not null
    ),

    stratum_levels as (
        select
            strata.*,
            shares.factor,
            shares.level,
            shares.share
        from strata
        inner join {{ ref('area_shares').identifier }} as shares
            on
                strata.area_code = shares.area_code
                and strata.sex = coalesce(shares.sex, strata.sex)
                and strata.age_band = coalesce(shares.age_band, strata.age_band)
        union all
        select
            strata.*,
            unnest(['sex', 'age_band']) as factor,
            unnest([strata.sex, strata.age_band]) as level,
            1 as share
        from strata
        union all
        select distinct
            survey_groups.* exclude (factors, levels, share),
            unnest(survey_groups.factors) as factor,
            unnest(string_split(survey_groups.levels, ':')) as level,
            1 as share
        from survey_groups
    ),

    choices as (
        select
            stratum_levels.*,
            steps.step,
            steps.last_step,
            coalesce(coefficients.estimate, 0) as main_effect
        from stratum_levels
        inner join steps using (condition, factor)
        left join coefficients
            on
                stratum_levels.condition = coefficients.condition
                and stratum_levels.factor = coefficients.term
                and stratum_levels.level = coefficients.level
    ),

    cells as (
        select
            strata.condition,
            strata.area_code,
            strata.sex,
            strata.age_band,
            0::bigint as step,
            false as is_whole,
            []::varchar[] as levels,
            strata.population_share as weight,
            coalesce(intercepts.estimate, 0) as log_odds
        from strata
        left join coefficients as intercepts
            on strata.condition = intercepts.condition and intercepts.term = 'intercept'
        union all
        select
            cells.condition,
            cells.area_code,
            cells.sex,
            cells.age_band,
            choices.step,
            choices.step = choices.last_step,
            list_append(cells.levels, choices.level),
            cells.weight * choices.share,
            cells.log_odds + choices.main_effect
        from cells
        inner join choices
            on
                cells.condition = choices.condition
                and cells.area_code = choices.area_code
                and cells.sex = choices.sex
                and cells.age_band = choices.age_band
                and cells.step + 1 = choices.step
    ),

    factor_lists as (
        select
            condition,
            list(factor order by step) as factors
        from steps
        group by all
    ),

    interaction_terms as (
        select
            condition,
            [list_position(factors, factor) for factor in string_split(term, ':')] as positions,
            list(level order by level) as levels,
            list(estimate order by level) as effects
        from coefficients
        inner join factor_lists using (condition)
        where contains(term, ':')
        group by condition, factors, term
    ),

    interactions as (
        select
            condition,
            list({ 'positions': positions, 'levels': levels, 'effects': effects }) as terms
        from interaction_terms
        group by all
    ),

    whole_cells as (
        select
            condition,
            cells.area_code,
            cells.sex,
            cells.age_band,
            factor_lists.factors,
            cells.levels,
            cells.weight,
            cells.log_odds + coalesce(list_sum([
                term.effects[list_position(term.levels, array_to_string(list_select(cells.levels, term.positions), ':'))]
                for term in interactions.terms
            ]), 0) as log_odds
        from cells
        inner join factor_lists using (condition)
        left join interactions using (condition)
        where cells.is_whole
    )

    select
        condition,
        area_code,
        map(whole_cells.factors, whole_cells.levels) as levels,
        whole_cells.weight * coalesce(survey_groups.share, 1) as weight,
        whole_cells.log_odds,
        {{ expit('whole_cells.log_odds') }} as risk
    from whole_cells
    left join survey_groups using (condition, area_code, sex, age_band)
    where
        survey_groups.levels is null
        or survey_groups.levels = array_to_string(
            [whole_cells.levels[list_position(whole_cells.factors, name)] for name in survey_groups.factors], ':'
        )
{%- endmacro %}
