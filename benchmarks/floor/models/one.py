import pandas as pd


def model(dbt: object, session: object) -> pd.DataFrame:
    return pd.DataFrame({"one": [1]})
