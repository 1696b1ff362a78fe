# Most of these move a factor that is in all three models.
extends: england
what_ifs:
  a: {moves: [{factor: bmi, from: [obese, severely_obese], to: overweight, share: 0.5}]}
  b: {moves: [{factor: bmi, from: [obese, severely_obese], to: overweight, share: 0.1}]}
  c: {moves: [{factor: bmi, from: [overweight], to: normal, share: 0.25}]}
  d: {moves: [{factor: deprivation, from: [most_deprived], to: more_deprived, share: 1}]}
  e: {moves: [{factor: deprivation, from: [most_deprived, more_deprived], to: middle, share: 0.5}]}
  f: {moves: [{factor: illness, from: [limiting], to: non_limiting, share: 0.2}]}
  g: {moves: [{factor: illness, from: [limiting, non_limiting], to: none, share: 0.1}]}
  h: {moves: [{factor: qualification, from: [none], to: o_level, share: 0.5}]}
  i: {moves: [{factor: occupation, from: [routine], to: intermediate, share: 0.3}]}
  j:
    moves:
      - {factor: bmi, from: [obese], to: normal, share: 0.2}
      - {factor: illness, from: [limiting], to: none, share: 0.2}
