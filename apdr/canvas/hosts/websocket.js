// The direct socket: a WebSocket to the same server, which spares a request Streamlit's rerun.
// Whenever it is not open, requests go by reruns. Python's side is websocket.py.

/** @import {Message, Reply} from "../types.js" */

const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;

export class DirectSocket {
  /** @param {(reply: Reply) => void} receive */
  constructor(receive) {
    this.receive = receive;
    /** @type {WebSocket | null} */
    this.socket = null;
    /** @type {string | null} */
    this.token = null;
    this.failures = 0;
    this.notBefore = 0;
  }

  /** A new session has a new token, and a server without the route has none. @param {string | null} token */
  use(token) {
    if (token !== this.token) [this.token, this.failures, this.notBefore] = [token, 0, 0];
    if (!token || this.socket || performance.now() < this.notBefore) return;
    const socket = new WebSocket(new URL("apdr-line", location.href.replace(/^http/, "ws")));
    socket.onmessage = ({ data }) => {
      this.failures = 0;
      this.receive(JSON.parse(data));
    };
    socket.onclose = () => this.close();
    this.socket = socket;
  }

  isOpen() {
    return this.token !== null && this.socket?.readyState === WebSocket.OPEN;
  }

  /** @param {Message} message @returns {boolean} whether it was sent */
  send(message) {
    this.use(this.token);
    if (!this.isOpen()) return false;
    this.socket?.send(JSON.stringify({ token: this.token, ...message }));
    return true;
  }

  close() {
    if (!this.socket) return;
    Object.assign(this.socket, { onmessage: null, onclose: null }).close();
    this.socket = null;
    const wait = Math.min(FIRST_WAIT_MS * 2 ** this.failures++, LONGEST_WAIT_MS);
    this.notBefore = performance.now() + wait;
  }
}
