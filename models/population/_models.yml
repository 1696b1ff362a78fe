models:
  - name: stratum_populations
    description: One row for each condition, base area and stratum that has people.
  - name: marginals
    description: One row for each base area, factor, stratum and level. Stratum 0 stands for everyone.
  - name: national_shares
    description: One row for each factor, stratum and level, for the reference population of a published model.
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
