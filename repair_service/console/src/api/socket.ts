/** A day's websocket, which reconnects until it is told to stop. */

import { serviceRoot } from "./client";
import type { ServiceMessage } from "./types";

const RETRY_MS = 1000;
/** Three missed heartbeats. A browser can take minutes to notice a dead link by itself. */
const SILENCE_MS = 16_000;
const POLICY_VIOLATION = 1008;

interface Listener {
  message(message: ServiceMessage): void;
  lost(refused: boolean): void;
}

export function listen(date: string, token: string, listener: Listener): () => void {
  let socket: WebSocket;
  let timer: number;

  function disconnect() {
    clearTimeout(timer);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
  }

  function drop(code?: number) {
    disconnect();
    timer = setTimeout(connect, RETRY_MS * (0.5 + Math.random()));
    listener.lost(code === POLICY_VIOLATION);
  }

  function expectNews() {
    clearTimeout(timer);
    timer = setTimeout(() => drop(), SILENCE_MS);
  }

  function connect() {
    socket = new WebSocket(`${serviceRoot.replace(/^http/, "ws")}api/days/${date}/live`);
    const hello = { type: "hello", token, heartbeat: true, any_remedy: true };
    socket.onopen = () => socket.send(JSON.stringify(hello));
    socket.onclose = (event) => drop(event.code);
    socket.onmessage = (event) => {
      expectNews();
      listener.message(JSON.parse(event.data));
    };
    expectNews();
  }

  connect();
  return disconnect;
}
