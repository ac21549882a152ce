// Mathematics and numbers as people write them.

/** @import {Point} from "../types.js" */

const SCRIPT = /([_^])(?:\{([^}]*)\}|(.))/gu;

/** Single letters are variables, and so italic. @param {string} text */
function italics(text) {
  const marked = text.replace(/(?<![A-Za-z])[A-Za-zα-ωℓ](?![A-Za-z])/gu, "<i>$&</i>");
  // Few fonts place a combining bar well.
  return marked.replace(/<i>(.)<\/i>\u0304/gu, '<i class="bar">$1</i>');
}

/**
 * HTML for text with $formulas$ in it, which may use _ and ^ as TeX does.
 * For constants and numbers only: nothing is escaped.
 * @param {string} text
 */
export function math(text) {
  return text.replace(/\$([^$]+)\$/g, (_, formula) => {
    const parts = formula.split(/((?:[_^](?:\{[^}]*\}|.))+)/u);
    const html = parts.map((/** @type {string} */ part, /** @type {number} */ i) => {
      if (i % 2 === 0) return italics(part);
      const scripts = { _: "", "^": "" };
      for (const [, mark, group, single] of part.matchAll(SCRIPT)) {
        scripts[/** @type {"_" | "^"} */ (mark)] = italics(group ?? single);
      }
      const [up, down] = [scripts["^"], scripts._];
      if (up && down) return `<span class="stack"><span>${up}</span><span>${down}</span></span>`;
      return up ? `<sup>${up}</sup>` : `<sub>${down}</sub>`;
    });
    return `<span class="math">${html.join("")}</span>`;
  });
}

/** @param {number} n */
export function superscript(n) {
  return [...String(n)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[+digit])).join("");
}

/** @param {number} value @param {number} [digits] significant ones */
export function figure(value, digits = 3) {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) {
    return String(Number(value.toPrecision(digits))).replace("-", "−");
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = `10${superscript(+exponent)}`;
  return +mantissa === 1 ? power : `${String(+mantissa).replace("-", "−")}×${power}`;
}

/** @param {Point} point */
export function pair(point) {
  const noise = 1e-12 * Math.hypot(...point);
  return `(${point.map((value) => figure(Math.abs(value) < noise ? 0 : value, 4)).join(", ")})`;
}

/** A round step of at least `rough`: 1, 2 or 5 times a power of ten. @param {number} rough */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

export const COST_NAMES = { oracle_calls: "oracle calls", iterations: "iterations" };
