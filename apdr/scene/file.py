"""A scene file: a scene, and the pinned runs and the map of starts that it was saved with."""

from typing import Any, Literal, NamedTuple, get_args

from apdr.scene import limits
from apdr.scene.errors import SceneError, quoted
from apdr.scene.model import Scene
from apdr.scene.pins import Pins, distinct, read_pin

Cost = Literal["oracle_calls", "iterations"]
COSTS = get_args(Cost)


class SceneFile(NamedTuple):
    """`start_map` is the cost that the map shows, if it is on."""

    scene: Scene
    pins: Pins = ()
    start_map: Cost | None = None

    def to_json(self) -> str:
        """As canvas/state/scene_text.js writes it."""
        more: dict[str, Any] = {}
        if self.pins:
            more["pins"] = [None if pin is None else pin.name for pin in self.pins]
        if self.start_map is not None:
            more["map"] = self.start_map
        return self.scene.to_json(**more)


def pins_in_file(value: Any) -> Pins:
    """Each is a word as in a link, a value of epsilon, or null for an empty place."""
    if value is None:
        return ()
    if not isinstance(value, list):
        raise SceneError(f'pins: must be a list, such as ["dr", "0.12"], not {quoted(value)}.')
    if len(value) > limits.PINS:
        raise SceneError(f"pins: has {len(value)} entries; the limit is {limits.PINS}.")
    try:
        return distinct(None if word is None else read_pin(str(word)) for word in value)
    except SceneError as error:
        raise SceneError(f"pins: {error}") from None


def map_in_file(value: Any) -> Cost | None:
    """True stands for the usual cost."""
    if value is None or value is False:
        return None
    if value is True:
        return "oracle_calls"
    if value not in COSTS:
        raise SceneError(f"map: must be {' or '.join(map(quoted, COSTS))}, not {quoted(value)}.")
    return value
