// The algorithm, with the line on show lit and this step's numbers beside it.

import { el, setMarkup, setText, when } from "../basics/dom.js";
import { isLinear } from "../basics/lines.js";
import { figure, math, pair } from "../basics/notation.js";
import { distance } from "../basics/vector.js";
import { innerPlace } from "../drawing/inside.js";
import { currentPiece, iteration, pieces, place, showIteration } from "../state/playhead.js";
import { button } from "./icons.js";

/** @import {Closeup, Config, Shape, State} from "../types.js" */
/** @import {Store} from "../state/store.js" */
/** @typedef {{lines: [string, string, string][], lit: number, note: string}} Listing name, formula, value */

/** Whether the projections onto A and onto B are exact. @param {Store} store */
function exactness({ state: { scene }, config }) {
  const usesEpsilon = config.epsilonMethods.includes(scene.method);
  return [
    !usesEpsilon || scene.epsilon === 0 || isLinear(scene.a),
    !usesEpsilon || (scene.delta ?? scene.epsilon) === 0 || isLinear(scene.b),
  ];
}

/** @param {State} state @param {boolean} isExact whether both projections are */
function outerNote(state, isExact) {
  const fixed = state.scene.first_inner_tolerance;
  if (!isExact && iteration(state) === 1 && fixed !== null)
    return `This scene fixes the first inner tolerance at ${figure(fixed)}. If that is loose enough, even a set’s centre passes as a projection.`;
  if (state.run.path === "zigzag")
    return isExact
      ? "Alternating projections: go to the nearest point of $A$, then to the nearest point of $B$, and repeat."
      : "Go to $A$, then to $B$, and repeat. CondG stops each projection once it is accurate enough.";
  const average = "The average equals $x^k + y_B^k − y_A^k$, so $x$ moves by exactly the gap.";
  return isExact ? `Exact Douglas–Rachford. ${average}` : average;
}

/** @param {Store} store @returns {Listing} */
function outer(store) {
  const { state } = store;
  const [exactA, exactB] = exactness(store);
  const ontoA = `y_A^k ${exactA ? "= P_A" : "∈ P_A^ε"}`;
  const ontoB = `y_B^k ${exactB ? "= P_B" : "∈ P_B^δ"}`;
  const formulas = [
    ["Start", "$x^k$"],
    ["Project", `$${ontoA}(x^k)$`],
  ];
  if (state.run.path === "zigzag") {
    formulas.push(["Project", `$x^{k+1} = ${ontoB}(y_A^k)$`]);
  } else {
    formulas.push(
      ["Reflect", "$r_A = 2y_A^k − x^k$"],
      ["Project", `$${ontoB}(r_A)$`],
      ["Reflect", "$r_B = 2y_B^k − r_A$"],
      ["Average", "$x^{k+1} = (x^k + r_B)/2$"],
    );
  }
  const lit = currentPiece(state);
  const values = pieces(state).map((p, i) => (i <= lit ? pair(p) : ""));
  return {
    lines: formulas.map(([name, formula], i) => [name, formula, values[i]]),
    lit,
    note: outerNote(state, exactA && exactB),
  };
}

/** @param {Closeup} closeup @param {Config} config */
function remarks({ k, side, y, exact, radius, fixed, lastGap, tolerance, steps, rival }, config) {
  const letter = side === "a" ? "ε" : "δ";
  const calls = (/** @type {typeof steps} */ run) =>
    `${run.name}, ${run.calls.toLocaleString("en")}`;
  if (rival) return `Oracle calls here: ${calls(steps)}; ${calls(rival)}.`;
  const source = fixed
    ? "This scene fixes the first tolerance $τ$, whatever $ε$ is."
    : `${k === 1 ? "With no last gap yet, the distance between the centres stands in:" : "The last gap was"} ${figure(lastGap)}, and $τ = ${letter}$·(last gap)².`;
  if (!config.region || tolerance === null) return source;
  const bound = fixed ? "$√(2τ)$" : `$√(2${letter})$·(last gap)`;
  return `${source} The error, ${figure(distance(y, exact))}, is bounded by ${bound} = ${figure(radius)}.`;
}

/** @param {Shape} shape */
function whyExact({ kind }) {
  if (kind === "line") return "a line has a formula";
  if (kind === "half_space") return "a half-plane has a formula";
  return "no error is allowed";
}

/** @param {State} state @param {Config} config @returns {Listing} */
function inner(state, config) {
  const { closeup } = state.run;
  if (!closeup) return { lines: [], lit: -1, note: "" };
  const { side, tolerance, corrective } = closeup;
  const { w, z, gaps } = closeup.steps;
  const name = side.toUpperCase();
  if (w.length === 0) {
    const why =
      tolerance === null
        ? `This projection is exact: ${whyExact(state.scene[side])}.`
        : `$u$ is already in $${name}$, so it is its own projection.`;
    return {
      lines: [["Project", `$y_${name} = P_${name}(u)$`, pair(closeup.y)]],
      lit: 0,
      note: `${why} No oracle is called.`,
    };
  }
  const { call, acted } = innerPlace(state);
  const last = call === w.length - 1;
  const allowed = tolerance ?? 0;
  const moved = acted && !last;
  const test =
    call < 0
      ? ""
      : `${figure(gaps[call])} ${gaps[call] <= allowed ? "≤" : "&gt;"} ${figure(allowed)}`;
  const alpha = moved
    ? `$α$ = ${figure(distance(w[call], w[call + 1]) / distance(w[call], z[call]))}`
    : "";
  const stopped =
    acted && last && gaps[call] > allowed ? "The inner loop was cut short here. " : "";
  return {
    lines: [
      ["Start", corrective ? "$w_0$ from the kept corners" : `$w_0 = y_${name}^{k−1}$`, pair(w[0])],
      ["Oracle", "$z_ℓ$ minimises $⟨w_ℓ − u, z⟩$", call < 0 ? "" : pair(z[call])],
      ["Stop if", "$g_ℓ = ⟨u − w_ℓ, z_ℓ − w_ℓ⟩ ≤ τ$", test],
      corrective
        ? ["Correct", "$w_{ℓ+1}$: best mix of those and $z_ℓ$", moved ? pair(w[call + 1]) : ""]
        : ["Search", "$w_{ℓ+1} = w_ℓ + α(z_ℓ − w_ℓ)$", alpha],
    ],
    lit: call < 0 ? 0 : !acted ? 1 : last ? 2 : 3,
    note: stopped + remarks(closeup, config),
  };
}

/** Choosing the iteration and, inside it, the set. @param {Store} store */
function chooser(store) {
  const move = (/** @type {number} */ by) => () =>
    showIteration(store, iteration(store.state) + by);
  const text = el("span", { class: "which" });
  const sides = /** @type {const} */ (["a", "b"]).map((side) =>
    el(
      "button",
      { type: "button", onclick: () => store.set({ side, follow: true, playing: false }) },
      `onto ${side.toUpperCase()}`,
    ),
  );
  const onto = el(
    "div",
    { class: "segments", role: "group", "aria-label": "Projection" },
    ...sides,
  );
  store.painters.push(() => {
    const { state } = store;
    if (state.mode === "run") return;
    setText(text, `Iteration ${iteration(state)}`);
    onto.hidden = state.mode !== "inside";
    sides.forEach((node, i) => {
      node.ariaPressed = String(state.side === "ab"[i]);
    });
  });
  const [back, forward] = [
    button("back", "Previous iteration", move(-1)),
    button("forward", "Next iteration", move(1)),
  ];
  return el("div", { class: "chooser" }, back, text, forward, onto);
}

/** @param {Store} store */
export function listing(store) {
  const [list, note] = [el("ol", { "data-testid": "listing" }), el("p", { class: "note" })];
  const node = el("div", { class: "listing" }, chooser(store), list, note);
  const draw = () => {
    const { state } = store;
    node.hidden = state.mode === "run";
    if (node.hidden) return;
    const content = state.mode === "step" ? outer(store) : inner(state, store.config);
    const lines = content.lines
      .map(([name, formula, value], i) => {
        const cells = `<b>${name}</b><span>${math(formula)}</span><span class="value">${math(value)}</span>`;
        return `<li${i === content.lit ? ' aria-current="step"' : ""}>${cells}</li>`;
      })
      .join("");
    setMarkup(list, lines);
    setMarkup(note, math(content.note));
  };
  store.painters.push(
    when(
      () => [store.state.run, store.state.mode, store.state.mode !== "run" && place(store.state)],
      draw,
    ),
  );
  return node;
}
