-- Whom does each register count, and does the model cover them? It may leave out the children of a register that has
-- few. The study's word on a register's ages comes first, then its file's, and then the seed's.
with declared as (
    select list(distinct sex order by sex) as sexes from {{ ref('study_strata') }}
),

in_files as (
    select
        condition,
        min(min_age) as min_age,
        max(max_age) as max_age
    from {{ ref('stg_registers') }}
    where is_latest
    group by all
),

conditions as (
    select
        stated.*,
        conditions.first_age,
        in_files.max_age as register_last_age,
        coalesce(conditions.sexes, declared.sexes) as sexes,
        coalesce(stated.qof_min_age, in_files.min_age, seeds.min_age) as register_first_age,
        -- No estimate rests on the registers' files, so cases were counted from this age.
        greatest(conditions.first_age, conditions.register_first_age) as counted_from,
        conditions.last_age != coalesce(in_files.max_age, study.oldest_age) as ends_elsewhere,
        if(seeds.has_many_children, 0, 18) as matters_from,
        not list_has_all(conditions.sexes, coalesce(conditions.qof_sexes, declared.sexes))
        -- A study may declare only one sex, and its register still count both.
        or (
            conditions.qof_sexes is null
            and regexp_full_match(array_to_string(declared.sexes, ' '), '(?i)f|m|(fe)?males?|(wo)?men')
        ) as lacks_a_sex,
        format(
            'ages {} {}',
            conditions.first_age, if(conditions.last_age < study.oldest_age, 'to ' || conditions.last_age, 'and over')
        ) as model_ages
    from {{ ref('study_registers') }} as stated
    left join {{ ref('stg_conditions') }} as conditions using (condition)
    left join in_files using (condition)
    left join {{ ref('qof_groups') }} as seeds on stated.qof_group = seeds.qof_group
    cross join declared
    cross join {{ ref('study') }} as study
)

select
    'model_covers_register_ages' as check_name,
    condition as subject,
    register_first_age,
    register_last_age,
    qof_group,
    qof_sexes,
    has_model,
    sexes,
    1 as total,
    first_age > greatest(register_first_age, matters_from) as starts_late,
    case
        when register_first_age is null then 'error'
        when not has_model then 'pass'
        when greatest(first_age, register_first_age) != counted_from then 'error'
        when starts_late or ends_elsewhere or lacks_a_sex then 'warning'
        else 'pass'
    end as outcome,
    (outcome != 'pass')::integer as affected,
    case
        when register_first_age is null
            then format(
                'The ages of the register "{}" are unknown. Add conditions.{}.qof_min_age to study.yml.',
                qof_group, condition
            )
        when not has_model then format('{}: the register has no model to compare with.', condition)
        when outcome = 'error'
            then format(
                'The file of inputs.registers has "{}" from age {}, which is not its usual age. '
                || 'Add "qof_min_age: {}" under conditions.{} in study.yml.',
                qof_group, register_first_age, register_first_age, condition
            )
        else concat(
            format(
                '{}: the register counts ages {} {}, and the model {}.',
                condition, register_first_age, coalesce('to ' || register_last_age, 'and over'), model_ages
            ),
            if(lacks_a_sex, ' It is taken to count both sexes, and the model covers only ', null)
            || array_to_string(sexes, ', ') || '. If not, set qof_sexes.',
            if(starts_late, ' If it has next to nobody under ' || first_age || ', set qof_min_age.', null),
            if(outcome = 'warning', ' They are not compared.', null)
        )
    end as message
from conditions
