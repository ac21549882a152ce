"""What kind of canvas to build: `Config` in types.js."""

from typing import Literal

from apdr.content.examples import PRESETS
from apdr.content.lesson import FULL_SLIDER, STOPS, Slider
from apdr.scene import limits
from apdr.scene.model import Scene
from apdr.session.report import Json
from apdr.solver.methods.catalogue import METHODS

Variant = Literal["playground", "lesson", "preview", "reader"]

_DEFAULTS = {name: f.default for name, f in Scene.model_fields.items() if not f.is_required()}
# These describe a drawing, so they are dropped when it changes.
STOCK_TITLES = [s.title for s in (*PRESETS.values(), *(stop.scene for stop in STOPS.values()))]
# So is an example's own budget of iterations.
_USUAL_BUDGET = _DEFAULTS["max_iterations"]
_STOCK_BUDGETS = {
    s.title: s.max_iterations for s in PRESETS.values() if s.max_iterations != _USUAL_BUDGET
}


def config(
    scene_id: str,
    variant: Variant,
    *,
    owns_page: bool = False,
    slider: Slider | None = FULL_SLIDER,
    region: bool = True,
    descent: bool = False,
) -> Json:
    """A server adds its `token` and `hasSocket`."""
    return {
        "sceneId": scene_id,
        "variant": variant,
        "ownsPage": owns_page,
        "slider": slider,
        "region": region,
        "descent": descent,
        "methods": {name: entry.label for name, entry in METHODS.items()},
        "epsilonMethods": [name for name, entry in METHODS.items() if entry.uses_epsilon],
        "stepwiseMethods": [name for name, entry in METHODS.items() if entry.stepwise],
        "vectorisedMethods": [name for name, entry in METHODS.items() if entry.vectorised],
        "examples": {name: scene.title for name, scene in PRESETS.items()},
        "stockTitles": STOCK_TITLES,
        "stockBudgets": _STOCK_BUDGETS,
        "defaults": _DEFAULTS,
        "fileBytes": limits.FILE_BYTES,
        "maxCorners": limits.CORNERS,
    }
