"""What kind of canvas to build: `Config` in types.js."""

from typing import Literal

from apdr.content.examples import PRESETS
from apdr.scene import limits
from apdr.scene.model import Scene
from apdr.session.report import Json
from apdr.solver.methods.catalogue import METHODS

Variant = Literal["playground", "lesson", "preview", "reader"]

_DEFAULTS = {name: f.default for name, f in Scene.model_fields.items() if not f.is_required()}
# These describe a drawing, so they are dropped when it changes.
STOCK_TITLES = [scene.title for scene in PRESETS.values()]
# So is a cycle's short budget. Titles change, so its set A tells a cycle: that of the example,
# or of the one that `first_cycle.search` finds.
_CYCLE = PRESETS["cycle"]
_FOUND_CYCLE = _CYCLE.but(a={"kind": "ellipse", "center": [0, 0], "semi_axes": [2.15, 0.59]})
_STOCK_BUDGETS = [s.model_dump(include={"a", "max_iterations"}) for s in (_CYCLE, _FOUND_CYCLE)]


def config(scene_id: str, variant: Variant, *, owns_page: bool = False) -> Json:
    """A server adds its `token` and `hasSocket`, and a lesson what each figure says."""
    return {
        "sceneId": scene_id,
        "variant": variant,
        "ownsPage": owns_page,
        "change": ["a", "b", "start", "epsilon", "method"] if variant == "playground" else [],
        "region": True,
        "descent": False,
        "methods": {name: entry.label for name, entry in METHODS.items()},
        "epsilonMethods": [name for name, entry in METHODS.items() if entry.uses_epsilon],
        "stepwiseMethods": [name for name, entry in METHODS.items() if entry.stepwise],
        "closeupMethods": [name for name, entry in METHODS.items() if entry.has_closeup],
        "vectorisedMethods": [name for name, entry in METHODS.items() if entry.vectorised],
        "examples": {name: scene.title for name, scene in PRESETS.items()},
        "stockTitles": STOCK_TITLES,
        "stockBudgets": _STOCK_BUDGETS,
        "defaults": _DEFAULTS,
        "fileBytes": limits.FILE_BYTES,
        "mapIterations": limits.STUDY_ITERATIONS,
        "mapOracleCalls": limits.STUDY_ORACLE_CALLS,
        "maxCorners": limits.CORNERS,
    }
