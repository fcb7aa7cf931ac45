/**
 * The live stream over a WebSocket, or null if none opens. A browser allows one host only six plain connections, so with
 * plain streams six tabs would leave none for a control.
 * @param {string} route
 * @param {AbortSignal} signal
 * @returns {Promise<ReadableStream<Uint8Array> | null>}
 */
export function socketStream(route, signal) {
  const socket = new WebSocket(new URL(route, location.href).href.replace(/^http/, "ws"));
  socket.binaryType = "arraybuffer";
  return new Promise((resolve) => {
    /** @type {ReadableStream<Uint8Array>} */
    const stream = new ReadableStream({
      start(controller) {
        const end = () => {
          socket.onmessage = socket.onclose = signal.onabort = null;
          socket.close();
          controller.close();
          resolve(null);
        };
        socket.onmessage = (event) => controller.enqueue(new Uint8Array(event.data));
        socket.onclose = signal.onabort = end;
      },
    });
    socket.onopen = () => resolve(stream);
  });
}
