// A native gateway socket that keeps itself connected.

import { refreshSoon } from "./regions.js";

const op = { hello: 0, dispatch: 3, heartbeat: 4 };
const longestWait = 10_000;

/**
 * @param {string} path
 * @param {object} listener
 * @param {(name: string, data: any) => void} listener.event
 * @param {(connected: boolean) => void} [listener.state] events may have been missed before each connection
 */
export function connect(path, { event, state }) {
  let failures = 0;
  let interrupted = false;

  function open() {
    const socket = new WebSocket(location.origin.replace(/^http/, "ws") + path);
    let heartbeat = 0;
    let answered = true;

    // A dead connection can take minutes to finish closing, so this does not wait for that.
    function reopen() {
      socket.onclose = socket.onmessage = null;
      socket.close();
      clearInterval(heartbeat);
      interrupted = true;
      state?.(false);
      refreshSoon(); // This is how a lost session or membership is found out.
      setTimeout(open, Math.min(250 * 2 ** failures++, longestWait) * (0.5 + Math.random()));
    }

    function beat() {
      if (!answered) return reopen();
      answered = false;
      socket.send(JSON.stringify({ op: op.heartbeat }));
    }

    socket.onclose = reopen;
    socket.onmessage = ({ data }) => {
      const frame = JSON.parse(data);
      answered = true;
      if (frame.op === op.dispatch) event(frame.t, frame.d);
      if (frame.op !== op.hello) return;
      failures = 0;
      heartbeat = setInterval(beat, frame.d.heartbeatInterval);
      state?.(true);
      if (interrupted) refreshSoon();
    };
  }
  open();
}
