"""The values, starts and budgets with which the app sweeps a scene.

Two plots of one scene agree if both take them from here.
"""

from apdr.checks import Array
from apdr.scene import limits
from apdr.scene.model import Scene
from apdr.solver.batch import planar
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.options import Options
from apdr.studies.grids import EPSILONS, random_starts

# 0 is exact DR. The cost rises again, and runs begin to cycle, only beyond 1.
SWEEP_EPSILONS = (0.0, *EPSILONS, 1.5, 2.0, 3.0, 4.0, 5.0)
# For the map over epsilon and delta, about evenly spaced on a logarithmic axis.
MAP_VALUES = (0.03, 0.05, 0.08, 0.12, 0.2, 0.3, 0.5, 0.8, 1.2, 2.0, 3.0, 5.0)
LOOPED_MAP_VALUES = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0)


def is_vectorised(scene: Scene) -> bool:
    """Whether many of its runs can be done at once. If not, a study makes fewer of them."""
    return planar.applies(scene.a.build(), scene.b.build(), Options(method=scene.method))


def start_counts(scene: Scene) -> tuple[int, ...]:
    """The numbers of starts on offer for a sweep over epsilon. The first is the default."""
    return (150, 400, 1000) if is_vectorised(scene) else (30, 60, 100)


def sweep_starts(scene: Scene, count: int | None = None, seed: int = 0) -> Array:
    """Seeded starts around the sets. A smaller count gives the first rows of a larger one."""
    if count is None:
        count = start_counts(scene)[0]
    return random_starts(scene.a.build(), scene.b.build(), count, seed)


def within_budgets(scene: Scene) -> Scene:
    """The scene with budgets no larger than a study's."""
    return scene.but(
        max_iterations=min(scene.max_iterations, limits.STUDY_ITERATIONS),
        max_oracle_calls=min(scene.max_oracle_calls, limits.STUDY_ORACLE_CALLS),
    )


def with_epsilon(scene: Scene) -> Scene:
    """The scene, with ApDR in place of a method that has no epsilon."""
    return scene if METHODS[scene.method].uses_epsilon else scene.but(method="apdr")


def as_swept(scene: Scene) -> Scene:
    """The scene as the app sweeps it over epsilon."""
    return within_budgets(with_epsilon(scene))
