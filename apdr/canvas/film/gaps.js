// A film's gap plot, which follows its playhead and can move it.

import { el, setMarkup, setText } from "../basics/dom.js";
import { figure, math } from "../basics/notation.js";
import { layers, layOut } from "../controls/chart.js";

/** @import {Film} from "./frames.js" */

/** @param {Film} film @param {(frame: number) => void} seek */
export function gapPlot({ gaps, tolerance }, seek) {
  const { picture, frame, future, played, marks } = layers();
  const [title, value] = [el("span", { class: "title" }), el("span", { class: "value" })];
  setMarkup(title, math("Gap $‖y_A^k − y_B^k‖$ by $k$"));
  const holder = el("div", { class: "picture" }, picture);
  const chart = { series: [{ values: gaps, style: "x" }], first: 1, log: true, level: tolerance };
  const layout = () => layOut(chart, holder.clientWidth, holder.clientHeight, 12);
  /** @param {MouseEvent} event */
  const point = (event) =>
    seek(layout().indexAt(event.clientX - holder.getBoundingClientRect().left));
  picture.addEventListener("click", point);
  picture.addEventListener("mousemove", (event) => event.buttons === 1 && point(event));

  /** @param {number} moment */
  const draw = (moment) => {
    const { frame: axes, curves, x, y } = layout();
    const i = Math.min(Math.floor(moment), gaps.length - 1);
    setMarkup(frame, axes);
    setMarkup(future, curves);
    setMarkup(played, curves);
    played.setAttribute("width", String(Math.max(0, x(Math.min(moment, gaps.length - 1)) + 3)));
    setMarkup(marks, `<circle class="mark ringed x" cx="${x(i)}" cy="${y(gaps[i])}" r="5"/>`);
    setText(value, `${figure(gaps[i])} at ${i + 1}`);
  };
  return {
    node: el("div", { class: "plot" }, el("div", { class: "heading" }, title, value), holder),
    draw,
  };
}
