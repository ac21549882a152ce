// How a Streamlit component reaches its session: by the direct socket if that is open, else by reruns.

import { DirectSocket } from "./websocket.js";

/** @import {Host, Message, Reply} from "../types.js" */
/** @import {Navigation} from "./navigation.js" */
/** @typedef {{data: any, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void}} Component */

let posts = 0; // Streamlit passes a value on only if it has changed

/** @param {Component} first @param {Navigation} navigation @param {(reply: Reply) => void} receive @param {AbortSignal} signal */
export function connect(first, navigation, receive, signal) {
  let component = first;
  const socket = new DirectSocket(receive);
  const useSocket = () => {
    const { hasSocket, token } = component.data.config;
    socket.use(hasSocket ? token : null);
  };
  /** The component has a value for each kind of message. @param {Message} message */
  const postByRerun = (message) => {
    const [[key, content]] = Object.entries(message);
    navigation.whenIdle(() => {
      const value = { ...content, token: component.data.config.token, post: ++posts };
      if (!signal.aborted) component.setStateValue(content.kind ?? key, value);
    });
  };
  /** @type {Host["post"]} */
  const post = (message, again) => {
    if (again) socket.close();
    if (!socket.send(message)) postByRerun(message);
    // A restarted server knows neither our token nor our fragment until it has run the whole page.
    // Without the timer, Streamlit would merge this into the fragment's rerun.
    if (again)
      setTimeout(() => navigation.whenIdle(() => signal.aborted || navigation.rerunPage()));
  };
  /** @param {Component} latest */
  const update = (latest) => {
    component = latest;
    useSocket();
    receive(latest.data);
    for (const reply of latest.data.parts) receive(reply);
  };
  useSocket();
  signal.addEventListener("abort", () => socket.close());
  return { post, update, isQuick: () => socket.isOpen() };
}
