// A cycle that Algorithm 2 allows from some ε on: both projections, a transport and a slider.

import { el, setText } from "../basics/dom.js";
import { figure } from "../basics/notation.js";
import { cycleLegend, cyclePanel } from "./cycle_panel.js";
import { endlessTransport } from "./endless_transport.js";
import { storedSlider } from "./stored_slider.js";

/** @import {Context, CycleFigure} from "./types.js" */

/** @param {CycleFigure} block @param {number} stop */
function finding({ a, b, epsilons, bound, gap }, stop) {
  if (a.accepted[stop] && b.accepted[stop])
    return ["The cycle is allowed.", `It obeys Algorithm 2, and its gap stays at ${figure(gap)}.`];
  const reason =
    epsilons[stop] < bound
      ? "In the theorem’s range, every run converges."
      : "The theorem no longer applies, but this run needs more.";
  return ["The cycle is not allowed.", reason];
}

/** @param {Context} context @param {CycleFigure} block */
export function cycleFigure({ signal }, block) {
  const panels = [cyclePanel(block, "a"), cyclePanel(block, "b")];
  const screen = el("div", { class: "projections" }, ...panels.map((each) => each.node));
  const [headline, reason] = [el("strong"), el("span")];
  const status = el("p", { class: "finding", role: "status" }, headline, " ", reason);
  const period = block.a.chosen.length;

  const slider = storedSlider(block, () => transport.redraw());
  /** @param {number} k @param {number} share */
  const draw = (k, share) => {
    const stop = slider.stop();
    for (const each of panels) each.draw((k - 1) % period, share, stop);
    const [first, second] = finding(block, stop);
    setText(headline, first);
    setText(reason, second);
  };
  const caption = (/** @type {number} */ k) =>
    k > period ? `k = ${k}, the same as k = ${((k - 1) % period) + 1}` : `k = ${k}`;
  const transport = endlessTransport(screen, draw, caption, signal);

  const label = "A cycle on two triangles";
  return el(
    "div",
    { class: "cycle wide-block", role: "group", "aria-label": label, "data-testid": "cycle" },
    screen,
    cycleLegend(),
    transport.node,
    slider.node,
    status,
  );
}
