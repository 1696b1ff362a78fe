models:
  - name: base_comparison
    description: One row for each base area and condition that has a register.
  - name: agreement_pairs
    description: One row for each condition and compared area, with its two prevalences.
  - name: agreement_statistics
    description: One row for each condition, area level and statistic.
  - name: funnel_scores
    description: One row for each condition and base area that is compared with a register.
  - name: peer_groups
    description: One row for each of those, with its group of similar areas.
  - name: register_lists
    description: One row for each condition and base area with a usable register, with its list on the register's ages.
  - name: condition_doubts
    description: One row for each compared condition, with any reason to doubt its whole comparison.
  - name: implausible_registers
    description: One row for each condition and compared base area whose register is implausible.
  - name: expected_by_age
    description: One row for each condition, compared base area and age band with expected cases.
  - name: age_ratios
    description: One row for each compared condition and age band.
  - name: usual_registers
    description: One row for each condition and compared base area with expected cases.
  - name: register_totals
    description: One row for each condition, period and area with a register.
  - name: area_comparison
    description: One row for each condition that has a register and each area at any level.
  - name: area_changes
    description: One row for each condition and area in this release or the last.
  - name: unusual_lists
    description: One row for each base area whose list is unlike most, with the reasons.
