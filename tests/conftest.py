from hypothesis import settings
from hypothesis.internal.conjecture import providers

collect_ignore = ["site"]  # it needs Node, so `make test-site` names it

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
# Hypothesis also draws constants from whichever of our modules are loaded, so the examples would
# depend on the order of the tests.
providers._get_local_constants = lambda: providers._local_constants
