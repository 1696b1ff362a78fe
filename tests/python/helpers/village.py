"""A study small enough to work out by hand.

Odds are 1/4 x (2 if old) x (3 if smoking), so the four risks are 1/5, 1/3, 3/7 and 3/5.
"""

import copy

from support import write_study
from warehouse import Warehouse

YOUNG, OLD, YOUNG_SMOKER, OLD_SMOKER = 1 / 5, 1 / 3, 3 / 7, 3 / 5

SETTINGS = {
    "areas": {"level": "practice", "country": {"code": "ALL", "name": "Everywhere"}},
    "inputs": {
        "population": {"file": "people.csv", "area": "practice", "sex": "sex", "age": "age", "people": "n"},
        "registrations": {"file": "homes.csv", "area": "practice", "lsoa": "lsoa", "patients": "n"},
        "registers": {"file": "qof.csv", "area": "practice", "group": "group", "cases": "n", "list_size": "list"},
        "tables": {"smoking": {"file": "smoking.csv", "area": "lsoa"}},
    },
    "factors": {
        "sex": {"levels": ["female", "male"]},
        "age_band": {"levels": ["16_64", "65_plus"]},
        "smoking": {
            "local": {"table": "smoking", "total": "all"},
            "levels": {"no": {"columns": "never"}, "yes": {"columns": "current"}},
        },
    },
    "conditions": {
        "cough": {
            "qof_group": "HYP",
            "published": {
                "source": "made up",
                "prevalence": (YOUNG + OLD + YOUNG_SMOKER + OLD_SMOKER) / 4,
                "reference_shares": {"age_band": {"16_64": 1, "65_plus": 1}, "smoking": {"no": 1, "yes": 1}},
                "odds_ratios": {"age_band": {"16_64": 1, "65_plus": 2}, "smoking": {"no": 1, "yes": 3}},
            },
        }
    },
}
FILES = {
    "people": """practice,sex,age,n
        007,Female,0-14,80
        007,Female,15-19,100
        007,Female,20-64,220
        007,Male,65+,100
        P2,Male,20-64,50""",
    "homes": """practice,lsoa,n
        007,E011,300
        007,E012,100
        007,NO2011,100
        P2,E012,50""",
    "smoking": """lsoa,all,never,current
        E011,10,10,0
        E012,10,2,8""",
    "qof": """practice,group,n,list
        007,HYP,60.0,500""",
}


def settings(**changes):
    return changed(SETTINGS, **changes)


def changed(original, /, **changes):
    """With changes such as `factors__smoking__local={...}`. None removes a key."""
    result = copy.deepcopy(original)
    for path, value in changes.items():
        *parents, key = path.split("__")
        section = result
        for parent in parents:
            section = section.setdefault(parent, {})
        if value is None:
            del section[key]
        else:
            section[key] = value
    return result


def village(folder, files=None, **changes):
    return Warehouse(write_study(folder, settings(**changes), **(FILES | (files or {}))))


def practices(count, registers):
    """Practices P1, P2, ... of 1,000 young women, who all live where 80% smoke."""
    codes = [f"P{number:02d}" for number in range(1, count + 1)]
    return {
        "people": "practice,sex,age,n\nP01,Male,0-14,0\nP01,Male,15-19,0\nP01,Male,65+,0\n"
        + "\n".join(f"{code},Female,20-64,1000" for code in codes),
        "homes": "practice,lsoa,n\n" + "\n".join(f"{code},E012,1000" for code in codes),
        "qof": "practice,group,n,list\n" + "\n".join(f"{x},HYP,{registers.get(x, 100)},1000" for x in codes),
    }
