models:
  - name: stratum_populations
    description: One row for each condition, base area and stratum that has people.
    columns:
      - {name: condition, description: '{{ doc("condition") }}'}
      - {name: area_code, description: '{{ doc("base_area_code") }}'}
      - {name: stratum_id, description: A sex and age band of `study_strata`.}
      - {name: people, description: Its people of the condition's ages and sexes.}
      - {name: register_people, description: Those of them whom the register covers.}
      - {name: estimated_people, description: "Those whose risk is worked out, who are more if a benchmark is for more."}
  - name: marginals
    description: One row for each base area, factor, stratum and level. Stratum 0 stands for everyone.
    columns:
      - {name: area_code, description: '{{ doc("base_area_code") }}'}
      - {name: factor, description: A risk factor of the study.}
      - {name: stratum_id, description: A sex and age band if the factor's table is by them. Otherwise 0.}
      - {name: level, description: One of the factor's levels.}
      - {name: share, description: The share of the stratum's people who are at that level.}
      - {name: coverage, description: The share of the area's list whose homes have data for the factor.}
  - name: national_shares
    description: One row for each factor, stratum and level, for the reference population of a published model.
  - name: study_reach
    description: One row, on how much of the nation in the study's tables its areas hold.
  - name: stratum_rates
    description: One row for each condition that is given by rates, stratum, and band of the rates that overlaps it.
  - name: standard_weights
    description: One row for each condition and age band that it covers.
  - name: proxy_rates
    description: One row for each condition that is spread by a proxy, stratum and level of the proxy's factor.
  - name: forecast_periods
    description: One row for each scenario and year to forecast.
  - name: stratum_growth
    description: One row for each base area, forecast period and stratum.
  - name: known_areas
    description: One row for each base area, with how many of its people are counted and have a known home.
  - name: covariate_values
    description: One row for each covariate and area, at every level.
  - name: group_homes
    description: One row for each group, base area and home in which it has people.
  - name: group_parents
    description: One row for each group, base area and area that it counts towards.
