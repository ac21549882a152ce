"""Studies that answer "which epsilon, or which method, should I use?".

Each returns a dict of equally long columns, which `pandas.DataFrame` takes as it is.
`plot` and `to_latex` draw any of them.
"""

from apdr.studies.advice import Recommendation, recommend
from apdr.studies.comparison import compare
from apdr.studies.grids import epsilon_delta_map, random_starts, start_map, sweep
from apdr.studies.methods import race
from apdr.studies.publishing import plot, to_latex
from apdr.studies.summary import summarise

__all__ = [
    "Recommendation",
    "compare",
    "epsilon_delta_map",
    "plot",
    "race",
    "random_starts",
    "recommend",
    "start_map",
    "summarise",
    "sweep",
    "to_latex",
]
