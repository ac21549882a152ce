// An ε slider whose stops Python has computed beforehand. It looks like controls/epsilon.js.

import { el, setText } from "../basics/dom.js";
import { math } from "../basics/notation.js";

/** @import {CycleFigure} from "./types.js" */

/**
 * The stops run from 0, evenly enough to be spaced evenly. The opening one has a tick.
 * @param {Pick<CycleFigure, "epsilons" | "opening" | "bound">} stops
 * @param {() => void} onChange
 */
export function storedSlider({ epsilons, opening, bound }, onChange) {
  const last = epsilons.length - 1;
  const input = el("input", {
    type: "range",
    min: 0,
    max: last,
    value: opening,
    "aria-label": "ε, how inexact the projections may be",
    "data-testid": "epsilon",
  });
  const parts = ["band", "notch", "thumb"].map((name) => el("i", { class: name }));
  const style = `--bound: ${bound / epsilons[last]}; --notch: ${opening / last}`;
  const rail = el("div", { class: "rail", style }, input, ...parts);
  /** @type {(epsilon: number, text?: string) => HTMLElement} */
  const tick = (epsilon, text = `${epsilon}`) =>
    el("span", { style: `left: ${(100 * epsilon) / epsilons[last]}%` }, text);
  const range = tick(bound / 2, "theorem");
  range.className = "good";
  const ticks = [tick(0), range, tick(bound), tick(epsilons[opening]), tick(epsilons[last])];
  const names = el("div", { class: "ticks", "aria-hidden": "true" }, ...ticks);
  const symbol = el("span", { class: "symbol" });
  symbol.innerHTML = math("$ε$");
  const value = el("b", { "aria-hidden": "true" });

  const draw = () => {
    input.ariaValueText = `${epsilons[input.valueAsNumber]}`;
    setText(value, input.ariaValueText);
    rail.style.setProperty("--value", `${input.valueAsNumber / last}`);
  };
  input.addEventListener("input", draw);
  input.addEventListener("input", onChange);
  draw();
  const track = el("div", { class: "track" }, rail, names);
  const node = el("div", { class: "slider stored" }, symbol, track, value);
  return { node, stop: () => input.valueAsNumber };
}
