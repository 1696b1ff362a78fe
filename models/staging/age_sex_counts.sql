-- Head counts come from the age-sex list. A study without one gives age and sex as two margins of its
-- long table, which are taken to be independent; if those are shares, so is `people`.
with bands as (
    select distinct
        age_band,
        first_age,
        last_age
    from {{ ref('study_strata') }}
),

sex_shares as (
    select
        zone_code,
        level as sex,
        amount / nullif(sum(amount) over (partition by zone_code), 0) as share
    from {{ ref('input_amounts') }}
    where factor = 'sex'
)

select
    area_code,
    sex,
    first_age,
    last_age,
    people
from {{ ref('input_population') }}
where people is not null
union all
select
    ages.zone_code as area_code,
    sex_shares.sex,
    bands.first_age,
    bands.last_age,
    ages.amount * sex_shares.share as people
from {{ ref('input_amounts') }} as ages
inner join bands on ages.level = bands.age_band
inner join sex_shares on ages.zone_code = sex_shares.zone_code
where ages.factor = 'age_band' and ages.amount * sex_shares.share is not null
