with models as (
    select
        condition,
        any_value(papers.source) as source,
        any_value(papers.respondents) as respondents,
        nullif(any_value(papers.copies), 1) as imputed_copies,
        min(applied.degrees_of_freedom) as degrees_of_freedom
    from {{ ref('applied_coefficients') }} as applied
    left join {{ ref('risk_coefficients') }} as papers using (condition, parameter)
    group by all
),

bootstraps as (
    select
        condition,
        count(estimates) as bootstrap_replicates
    from {{ ref('risk_replicates') }}
    group by all
)

select
    conditions.condition,
    conditions.label,
    conditions.first_age as min_age,
    conditions.qof_group,
    registers.register_first_age as qof_min_age,
    models.source,
    models.respondents::bigint as respondents,
    models.imputed_copies,
    bootstraps.bootstrap_replicates,
    models.degrees_of_freedom,
    study.is_synthetic,
    true as has_model,
    nullif(conditions.last_age, study.oldest_age) as max_age,
    array_to_string(conditions.sexes, ', ') as sexes
from {{ ref('stg_conditions') }} as conditions
inner join models using (condition)
left join bootstraps using (condition)
left join {{ ref('register_age_checks') }} as registers on conditions.condition = registers.subject
cross join {{ ref('study') }} as study
union all by name
select
    conditions.condition,
    conditions.label,
    registers.register_first_age as min_age,
    conditions.qof_group,
    registers.register_first_age as qof_min_age,
    'The register alone' as source,
    study.is_synthetic,
    false as has_model,
    registers.register_last_age as max_age,
    array_to_string(coalesce(conditions.qof_sexes, registers.sexes), ', ') as sexes
from {{ ref('study_registers') }} as conditions
inner join {{ ref('register_age_checks') }} as registers on conditions.condition = registers.subject
cross join {{ ref('study') }} as study
where not conditions.has_model
order by condition
