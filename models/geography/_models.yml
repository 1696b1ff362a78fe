models:
  - name: base_areas
    description: One row for each area for which an estimate is wanted.
  - name: patient_homes
    description: One row for each base area and LSOA in which it has patients.
  - name: lsoa_zones
    description: One row for each home LSOA and each zone, of any geography, that it overlaps.
  - name: deprivation_quintiles
    description: One row for each scored factor and zone, with the level that its score falls in.
  - name: zone_amounts
    description: One row for each factor, zone, stratum and level, counted or scored.
  - name: factor_geographies
    description: One row for each factor whose table matches a known geography.
  - name: lsoa_shares
    description: One row for each home LSOA, factor, stratum and level that has people.
  - name: patients_by_level
    description: One row for each base area, factor, stratum and level that has patients.
  - name: base_area_parents
    description: One row for each base area and each area that it counts towards.
  - name: whole_area_levels
    description: One row for each base area and factor of which it takes one level as a whole.
  - name: mean_scores
    description: One row for each base area and each covariate, or factor taken as a whole, that it has a score for.
  - name: area_tree
    description: One row for each area at each level, with its name and its parent.
  - name: area_shapes
    description: One row for each area of a level with boundaries, with its shape if it has one.
