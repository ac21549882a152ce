// The grid behind the sets.

import { figure, roundStep } from "../basics/notation.js";
import { toScreen, toWorld } from "../state/view.js";

/** @import {View} from "../types.js" */

/** @param {View} view */
export function grid(view) {
  const [left, top] = toWorld(view, [0, 0]);
  const [right, bottom] = toWorld(view, [view.width, view.height]);
  const digits = Math.log10(Math.max(Math.abs(view.x), Math.abs(view.y)) * view.scale + 1);
  const step = roundStep(Math.max(70, 12 * digits) / view.scale);
  let [lines, axes, labels] = ["", "", ""];
  /** @param {number} from @param {number} to @param {(value: number, name: string) => string} rule */
  const each = (from, to, rule) => {
    for (let n = 0, i = Math.ceil(from / step); i * step <= to && n < 100; i++, n++) {
      const line = rule(i * step, figure(i * step, 13));
      if (i === 0) axes += line;
      else lines += line;
    }
  };
  each(left, right, (value, name) => {
    const x = Math.round(toScreen(view, [value, 0])[0]) + 0.5;
    if (x > 30 && x < view.width - 24)
      labels += `<text x="${x + 4}" y="${view.height - 6}">${name}</text>`;
    return `M${x} 0V${view.height}`;
  });
  each(bottom, top, (value, name) => {
    const y = Math.round(toScreen(view, [0, value])[1]) + 0.5;
    if (y > 18 && y < view.height - 22) labels += `<text x="6" y="${y - 4}">${name}</text>`;
    return `M0 ${y}H${view.width}`;
  });
  return `<path class="grid" d="${lines}"/><path class="grid axes" d="${axes}"/>${labels}`;
}
