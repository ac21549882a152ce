// What applies to a scene's method. Python's side is solver/methods/catalogue.py.

import { isLinear } from "../basics/lines.js";

/** @import {Config, Mode, State} from "../types.js" */

/** @param {Config} config @param {string} method @param {Mode} mode */
export function hasView(config, method, mode) {
  if (mode === "step") return config.stepwiseMethods.includes(method);
  if (mode === "inside") return config.closeupMethods.includes(method);
  return true;
}

/** Whether another ε could change the scene's run, or a pinned run that follows it. @param {State} state @param {Config} config */
export function epsilonMatters({ scene, pins }, config) {
  const reachesB = !isLinear(scene.b) && scene.delta === null;
  if (isLinear(scene.a) && !reachesB) return false;
  const followers = pins.flatMap((pin) => (pin?.epsilon === null ? [pin.method] : []));
  return [scene.method, ...followers].some((method) => config.epsilonMethods.includes(method));
}
