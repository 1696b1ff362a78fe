"""The village's survey: six respondents, in two waves that name their columns differently."""

WAVES = {
    "one": """age,sex,smk,told,w,psu
        30,1,1,1,2,1
        70,2,-9,2,1,2
        12,1,77,-1,1,2
        40,2,2,-8,1,2
        50,1,2,2,0,1""",
    "two": """Age90,SEX,smk,told_2,w,psu
        64.9,2,2.0,1,1,1""",
}
SURVEY = {
    "survey": {
        "waves": {
            "2013": {"file": "one.csv", "derive": {"has_it": "told = 1"}},
            "2014": {"file": "two.csv", "rename": {"age90": "age"}, "derive": {"has_it": "told_2 = 1"}},
        },
        "design": {"weight": "w", "psu": "psu"},
        "missing": [-1, -8, -9],
        "columns": {"told": {"codes": [1, 2]}},
        "eligible": "age >= 16",
    },
    "imputation": {"copies": 0},
    "factors__sex": {"levels": {"female": {"codes": 2}, "male": {"codes": 1}}},
    "factors__age_band__survey": "age",
    "factors__smoking__survey": "smk",
    "factors__smoking__levels__no__codes": 2,
    "factors__smoking__levels__yes__codes": 1,
    "conditions__cough": {"outcome": "has_it", "terms": ["age_band", "smoking"]},
}
