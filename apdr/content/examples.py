"""The example scenes: the files in scenes/, and the first run of each experiment in the paper."""

from apdr.content import read_text
from apdr.paper.experiments import EXPERIMENTS
from apdr.scene.model import Scene
from apdr.scene.reader import read_scene


def _scene(name: str) -> Scene:
    if name in EXPERIMENTS:
        return EXPERIMENTS[name].runs[0].scene()
    return read_scene(read_text(f"scenes/{name}.json").encode())


_MENU = ("opening", *EXPERIMENTS, "disjoint", "zigzag", "active_set", "spiral", "cycle")
PRESETS = {name: _scene(name) for name in _MENU}
OPENING = PRESETS["opening"]
FIRST = PRESETS["E2"]  # the paper's first experiment
# The view that an example was made for, as the parameters of a link.
VIEWS = {"zigzag": {"show": "projection", "k": "4"}}
