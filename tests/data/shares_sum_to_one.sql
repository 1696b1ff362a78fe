with totals as (
    select
        'lsoa_shares' as model_name,
        lsoa_code || ' ' || factor as subject,
        sum(share) as total,
        min(share) as least_share
    from {{ ref('lsoa_shares') }}
    group by lsoa_code, factor, stratum_id
    union all
    select
        'marginals' as model_name,
        area_code || ' ' || factor as subject,
        sum(share) as total,
        min(share) as least_share
    from {{ ref('marginals') }}
    group by area_code, factor, stratum_id
    union all
    select
        'target_strata' as model_name,
        target_id::varchar as subject,
        sum(share) as total,
        min(share) as least_share
    from {{ ref('target_strata') }}
    group by target_id
    having sum(people) != 0
    union all
    select
        'block_shares' as model_name,
        target_id || ' ' || block_id as subject,
        list_sum(shares) as total,
        list_min(shares) as least_share
    from {{ ref('block_shares') }}
)

select *
from totals
where {{ differs('total', 1) }} or least_share < 0
