models:
  - name: base_comparison
    description: One row for each base area and condition that has a register.
  - name: agreement_pairs
    description: One row for each condition and compared area, with its two prevalences.
  - name: agreement_statistics
    description: One row for each condition, area level and statistic.
  - name: funnel_scores
    description: One row for each condition, base area with a usual register, and period up to the compared one.
  - name: peer_groups
    description: One row for each condition and base area with a signal, with its group of similar areas.
  - name: register_lists
    description: One row for each condition and base area with a usable register, with its list on the register's ages.
  - name: condition_doubts
    description: One row for each compared condition, with any reason to doubt its whole comparison.
  - name: implausible_registers
    description: One row for each condition and compared base area whose register is implausible.
  - name: adult_mixes
    description: One row for each base area and kind of adult, with its share of the list's adults.
  - name: area_traits
    description: One row for each base area with a register and every trait that a usual register allows for.
  - name: register_bases
    description: One row for each condition, compared base area and age, with its expected cases or else its people.
  - name: usual_fits
    description: One row for each condition and base area with a usual register, and one for each condition and age.
  - name: register_trust
    description: One row for each condition that is compared, with its held-out agreement and spread.
  - name: register_signals
    description: One row for each condition and compared base area, with its signal or the reason for none.
  - name: register_totals
    description: One row for each condition, period and area with a register.
  - name: area_comparison
    description: One row for each condition that has a register and each area, or with no model each base area.
  - name: area_changes
    description: One row for each condition and area in this release or the last.
  - name: unusual_lists
    description: One row for each base area whose list is unlike most, with the reasons.
  - name: base_changes
    description: One row for each condition that has moved, base area in both releases, and driver.
