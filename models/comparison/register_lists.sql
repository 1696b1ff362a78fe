-- Each register's list, on the register's own ages and sexes, beside the head count of those people. Some files give
-- everyone's list for every register. That is recognised for a whole condition at once, and the list is cut down by
-- the head counts. Head counts that do not reach down to a list's youngest age say nothing of its size.
with conditions as (
    select
        subject as condition,
        qof_group,
        qof_sexes,
        register_first_age,
        register_last_age,
        outcome = 'pass' as is_comparable
    from {{ ref('register_age_checks') }}
),

youngest as (
    select min(first_age) as age from {{ ref('age_sex_counts') }}
),

head_counts as (
    select
        conditions.condition,
        counts.area_code,
        sum({{ register_people('counts', 'conditions') }}) as own_people,
        sum(counts.people) filter (where youngest.age = 0) as everyone
    from {{ ref('age_sex_counts') }} as counts
    cross join conditions
    cross join youngest
    where conditions.register_first_age >= youngest.age
    group by all
),

lists as (
    select
        registers.*,
        head_counts.own_people,
        head_counts.everyone
    from {{ ref('stg_registers') }} as registers
    left join head_counts using (condition, area_code)
    where registers.is_latest and registers.register <= registers.list_size
),

evidence as (
    select
        condition,
        any_value(groups_in_file) as groups_in_file,
        min(min_age) as stated_first_age,
        sum(own_people) / nullif(sum(everyone), 0) as usual_share,
        avg((list_size >= longest_list)::integer) as share_that_are_longest,
        median(abs(ln(list_size / nullif(own_people, 0)))) as distance_from_own,
        median(abs(ln(list_size / nullif(everyone, 0)))) as distance_from_everyone
    from lists
    group by all
),

-- The file's own all-age lists are the better witness, since head counts may be of another year.
verdicts as (
    select
        condition,
        evidence.usual_share,
        conditions.is_comparable,
        case
            when conditions.register_first_age in (0, evidence.stated_first_age) and conditions.qof_sexes is null
                then false
            when evidence.distance_from_own < 0.02 or evidence.usual_share = 1 then false
            when exists (
                select 1 from {{ ref('qof_groups') }} as other
                where
                    other.min_age = 0
                    and other.qof_group != conditions.qof_group
                    and list_contains(string_split(evidence.groups_in_file, chr(9)), other.qof_group)
            ) then evidence.share_that_are_longest > 0.9
            else coalesce(evidence.distance_from_everyone < least(evidence.distance_from_own, 0.1), false)
        end as is_list_of_everyone
    from evidence
    inner join conditions using (condition)
)

select
    condition,
    lists.area_code,
    lists.register,
    verdicts.is_comparable,
    verdicts.is_list_of_everyone,
    lists.list_size * if(
        verdicts.is_list_of_everyone,
        coalesce(nullif(lists.own_people, 0) / lists.everyone, nullif(verdicts.usual_share, 0), 1),
        1
    ) as list_size,
    if(verdicts.is_list_of_everyone and lists.everyone is null, null, lists.own_people) as modelled_list_size
from lists
inner join verdicts using (condition)
