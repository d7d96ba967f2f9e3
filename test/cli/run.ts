import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { buffer, text } from "node:stream/consumers";
import { afterAll, onTestFinished } from "vitest";
import { cleanEnv, CLI, tempDir } from "../support/server.ts";

/** A folder that lasts as long as the calling file. */
export function useFolder() {
  const folder = tempDir();
  afterAll(() => rmSync(folder, { recursive: true }));

  function file(contents?, name = randomUUID()) {
    const full = path.join(folder, name);
    if (contents !== undefined) writeFileSync(full, contents);
    return full;
  }

  /** Someone with a keyring of their own. With no server, a command that wanted one would fail rather than find one. */
  function newUser(server = "no server", keyring = file()) {
    function start(args, { input = "", env = {} } = {}) {
      const child = spawn(process.execPath, [CLI, ...args.map(String)], {
        cwd: folder,
        env: cleanEnv({ GERMAIN_SERVER: server, GERMAIN_KEYRING: keyring, ...env }),
      });
      child.stdin.on("error", () => undefined).end(input);
      const done = Promise.all([buffer(child.stdout), text(child.stderr), once(child, "close")]).then(
        ([bytes, stderr, [code]]) => {
          const stdout = bytes.toString();
          return {
            code,
            bytes,
            stdout,
            stderr,
            objects: () =>
              stdout
                .split("\n")
                .filter(Boolean)
                .map((line) => JSON.parse(line)),
          };
        },
      );
      return { child, done };
    }
    return {
      keyring,
      start,
      run: (...args) => start(args).done,
      stored: () => JSON.parse(readFileSync(keyring, "utf8")),
    };
  }

  return { folder, file, newUser };
}

/**
 * Stands between a command and a real server, for one test. `intercept` gets the procedure's name and a function that
 * forwards the request. It returns a Response, null to drop the connection, or nothing to let the request through.
 */
export async function startProxy(target, intercept) {
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const forward = () =>
      fetch(target + request.url, { method: "POST", headers: { "content-type": "application/json" }, body });
    const chosen = await intercept(/\/api\/trpc\/(\w+)/.exec(request.url)[1], forward);
    if (chosen === null) return void response.destroy();
    const answer = chosen ?? (await forward());
    const headers = [...answer.headers].filter(([name]) => name === "content-type" || name === "retry-after");
    response.writeHead(answer.status, Object.fromEntries(headers)).end(await answer.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
