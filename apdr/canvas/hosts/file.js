// A file as the host: it holds one reply, and has no Python behind it. See offline.py.

import { create } from "../main.js";
import { samePin } from "../state/pins.js";

/** @import {FirstReply} from "../types.js" */

const THEME = {
  paper: "light-dark(#fff, #12161c)",
  ink: "light-dark(#22272e, #e9edf2)",
  font: "system-ui, sans-serif",
  height: "100%",
};

/** @param {HTMLElement} place @param {string} css @param {FirstReply} stored */
export function show(place, css, stored) {
  const canvas = create(
    {
      root: place.attachShadow({ mode: "open" }),
      css: `${css} .shell { height: 100%; }`,
      theme: THEME,
      // All that can be asked is which of its pinned runs to show.
      post: (message) => {
        if (!("request" in message)) return;
        const { seq, pins, showMap } = message.request;
        const pinned = pins.flatMap((pin, place) => {
          const run = stored.report.pinned.find((each) => samePin(pin, each.pin));
          return run ? [{ ...run, place }] : [];
        });
        const report = { ...stored.report, pinned };
        queueMicrotask(() => canvas.receiveRun({ ...stored, seq, pins, showMap, report }));
      },
    },
    stored,
  );
}
