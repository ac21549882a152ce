"""The tabs of the Tune page."""

from collections.abc import Callable
from typing import NamedTuple

from apdr.scene.model import Scene
from apdr.ui.tune import epsilon, maps, race
from apdr.ui.tune.setting import Setting, inexact_sets


class Study(NamedTuple):
    """What a tab shows, the shared controls that it reads, and the bounded sets that it needs."""

    show: Callable[[Setting], None]
    controls: tuple[str, ...] = ()
    needs: int = 0

    def controls_for(self, scene: Scene) -> tuple[str, ...]:
        """None, if the study has nothing to say of this scene."""
        return self.controls if inexact_sets(scene) >= self.needs else ()


STUDIES = {
    "Best ε": Study(epsilon.show, ("cost", "seed", "budget"), needs=1),
    "ε × δ": Study(maps.epsilon_delta, ("cost", "seed", "budget"), needs=2),
    "Starts": Study(maps.starts, ("cost", "budget")),
    "Race": Study(lambda setting: race.show(setting.but(method="apdr")), ("budget",)),
}
# The tabs, by their words in the address.
TABS = dict(zip(("epsilon", "delta", "starts", "race"), STUDIES, strict=True))
