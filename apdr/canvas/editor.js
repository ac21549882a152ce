// A canvas that has Python behind it, and so has menus, drawing tools, the curve and the map.

import { acceptDrops } from "./basics/transfer.js";
import { playgroundControls } from "./controls/editing.js";
import { examplesMenu } from "./controls/menus.js";
import { toolbar } from "./controls/toolbar.js";
import { create } from "./main.js";
import { Files } from "./state/files.js";
import { keepStudies } from "./state/studies.js";

/** @import {FirstReply, Host, PartReply, Reply} from "./types.js" */

/** @param {Host} host @param {FirstReply} first */
export function createEditor(host, first) {
  /** @type {Files} */
  let files;
  /** @type {((reply: PartReply) => void) | undefined} */
  let receiveStudy;
  const { store, receiveRun } = create(host, first, ({ store, channel, root, canvas }) => {
    files = new Files(store, channel, host);
    if (store.config.variant === "preview") root.append(examplesMenu(store, channel));
    if (store.config.variant !== "playground") return {};
    root.append(toolbar(store, channel, files, canvas, host.link));
    acceptDrops(root, ([file]) => files.open(file));
    receiveStudy = keepStudies(store, channel, host);
    return playgroundControls(store);
  });

  /** @param {Reply} reply */
  const receive = (reply) => {
    if ("study" in reply) receiveStudy?.(reply.study);
    else if ("file" in reply) files.receive(reply.file);
    else receiveRun(reply);
  };
  return { store, receive, dispose: () => store.lifetime.abort() };
}
