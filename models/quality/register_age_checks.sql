-- Expected cases count none among people whom the model does not cover. That is fair for children and the
-- conditions of adult life, and understates the gap when adults are left out.
with declared as (
    select list(distinct sex) as sexes from {{ ref('study_strata') }}
),

conditions as (
    select
        conditions.*,
        not list_has_all(conditions.sexes, coalesce(conditions.qof_sexes, declared.sexes))
        -- A study may declare only one sex, and its register still count both.
        or (
            conditions.qof_sexes is null
            and regexp_full_match(array_to_string(declared.sexes, ' '), '(?i)f|m|(fe)?males?|(wo)?men')
        ) as lacks_a_sex
    from {{ ref('stg_conditions') }} as conditions
    cross join declared
    where conditions.qof_group is not null
)

select
    'model_covers_register_ages' as check_name,
    conditions.condition as subject,
    1 as total,
    case
        when conditions.register_first_age is null then 'error'
        when conditions.first_age > greatest(conditions.register_first_age, 18) then 'warning'
        when conditions.last_age < study.oldest_age or conditions.lacks_a_sex then 'warning'
        else 'pass'
    end as outcome,
    (outcome != 'pass')::integer as affected,
    coalesce(
        format(
            '{}: the register counts ages {} and over; expected cases count none outside the model''s {}{}.',
            conditions.condition,
            conditions.register_first_age,
            conditions.first_age,
            if(conditions.last_age < study.oldest_age, ' to ' || conditions.last_age, ' and over')
        ) || if(
            conditions.lacks_a_sex,
            format(
                ' It is taken to count both sexes, and the model covers only {}. If not, set qof_sexes.',
                array_to_string(conditions.sexes, ', ')
            ),
            ''
        ),
        format(
            'The ages of the register "{}" are unknown. Add conditions.{}.qof_min_age to study.yml.',
            conditions.qof_group,
            conditions.condition
        )
    ) as message
from conditions
cross join {{ ref('study') }} as study
