import type { ServerResponse } from "node:http";

/**
 * Breaks the connection of an unfinished answer, so that it cannot pass for a whole one. HTTP/1.0, which nginx speaks
 * to its upstream by default, has no chunks: there an orderly close means "complete", and only a reset does not.
 */
export function cutOff(response: ServerResponse): void {
  const { socket } = response;
  if (response.req.httpVersion === "1.0" && socket?.remotePort && !socket.destroyed) socket.resetAndDestroy();
  else response.destroy();
}
