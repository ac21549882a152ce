"""A small table of each study, with unfinished runs and awkward names."""

from functools import cache, partial

from apdr import studies
from tests.own_methods import own_apdr
from tests.scenes import E1, E2, START

AWKWARD = ("[a]_b % #1 & c", r"*\input{x} $5 ^ ~", "ε = 1/k², δ ≤ λ", '<b>Erdős</b> -- "椭"')
STUDIES = ("compare", "race", "sweep", "map", "starts")


@cache
def table_of(study):
    starts, options = studies.random_starts(E1, E2, 9), {"tolerance": 1e-3, "max_iterations": 60}
    if study == "compare":
        variants = [{}, {"epsilon": 5}, {"epsilon": lambda k: 1 / k**2}, {"method": "dr"}]
        named = dict(zip(AWKWARD, variants, strict=True))
        return studies.compare([(E1, E2, starts), (E2, E1, starts[:4])], named, **options)
    if study == "race":
        methods = ["apdr", "dr", "ap_condg", "alm", partial(own_apdr, weight=1.5)]
        return studies.race(E1, E2, START, methods, **options)
    if study == "sweep":
        return studies.sweep(E1, E2, starts, [0, 0.001, 0.01, 0.1, 0.245, 1, 2, 20], **options)
    if study == "map":
        return studies.epsilon_delta_map(E1, E2, starts, [0.03, 0.1, 0.3, 1, 3, 10], **options)
    return studies.start_map(E1, E2, 24, **options)
