"""Each area's rank among those of its level."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from prevalence.stats.ranks import drawn_ranks
from prevalence.study import Study
from prevalence.warehouse.estimates.strata import members_of
from prevalence.warehouse.tables import Relation

# With fewer there is no highest tenth.
FEWEST_AREAS = 10


def rank_frames(study: Study, areas: pd.DataFrame, errors: Relation, parents: Relation) -> Iterator[pd.DataFrame]:
    """`areas` has today's limits of the areas to rank, and `errors` their base areas'."""
    for model_id, of_model in areas.sort_values("area_code").groupby("model_id"):
        base, moves = _moves(errors.filter(f"model_id = {model_id} and period_id = 0"))
        for level, own in of_model.groupby("area_level"):
            if len(own) >= FEWEST_AREAS:
                codes, members = members_of(str(level), base, parents)
                per_case = 1 / (own["people"] * own["prevalence"] * (1 - own["prevalence"])).to_numpy()
                shared = csr_array((members @ moves)[codes.get_indexer(pd.Index(own["area_code"]))] * per_case[:, None])
                unshared = np.sqrt(own["area_variance"].to_numpy()) * own["slope"].to_numpy() * per_case
                chance = own["chance"].to_numpy() * study.has_head_counts
                ranks = drawn_ranks(own["prevalence"].to_numpy(), shared, unshared, chance, study.seed)
                yield own.assign(areas=len(own), **ranks._asdict())


def _moves(errors: Relation) -> tuple[pd.DataFrame, csr_array]:
    """The base areas, and [base area, source]: how far each one's cases move with each source of error."""
    base = errors.select("area_code").order("area_code").df()
    of_coefficients = (
        "generate_subscripts(coefficient_errors, 1)::varchar as source, unnest(coefficient_errors) as error"
    )
    rows = errors.select(f"area_code, {of_coefficients}")
    parts = rows.union(errors.select("area_code, unnest(effects), unnest(effect_errors)")).to_arrow_table().to_pandas()
    column, sources = pd.factorize(parts["source"], sort=True)
    row = pd.Index(base["area_code"]).get_indexer(pd.Index(parts["area_code"]))
    return base, csr_array((parts["error"], (row, column)), (len(base), len(sources)))
