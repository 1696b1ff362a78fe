description: That model with four more factors of five levels, which makes 110 million cells.

extends: one_condition.yml

survey:
  # Drawn at random, but for a tenth of the cases, who go to the last level. The areas borrow ethnicity's shares.
  derive:
    ninth: if(told_high_bp and hash(pserial + 0.1) % 10 = 0, 4, hash(pserial - 0.1) % 5)
    tenth: if(told_high_bp and hash(pserial + 0.2) % 10 = 0, 4, hash(pserial - 0.2) % 5)
    eleventh: if(told_high_bp and hash(pserial + 0.3) % 10 = 0, 4, hash(pserial - 0.3) % 5)
    twelfth: if(told_high_bp and hash(pserial + 0.4) % 10 = 0, 4, hash(pserial - 0.4) % 5)

factors:
  ninth: &extra
    local: {table: ethnicity}
    levels:
      a: {codes: 0, columns: White}
      b: {codes: 1, columns: Indian}
      c: {codes: 2, columns: Pakistani}
      d: {codes: 3, columns: Chinese}
      e: {codes: 4, columns: Other Asian}
  tenth: *extra
  eleventh: *extra
  twelfth: *extra

conditions:
  hypertension_diagnosed:
    terms: [sex, age_band, deprivation, ethnicity, illness, bmi, qualification, occupation, ninth, tenth, eleventh, twelfth]
