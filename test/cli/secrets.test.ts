import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeEach, expect, test } from "vitest";
import { fingerprint } from "../../src/protocol/fingerprint.ts";
import { PRIMES } from "../formats/samples.ts";
import { useFolder } from "./run.ts";

const [p, q] = PRIMES[512].map(({ prime }) => prime);
const { file, folder, newUser } = useFolder();

let sent;
beforeEach(() => void (sent = ""));
const server = createServer(async (request, response) => {
  sent += request.url + (await text(request));
  response.writeHead(400).end();
});
await once(server.listen(0, "127.0.0.1"), "listening");
afterAll(() => server.close().closeAllConnections());
const { run } = newUser(`http://127.0.0.1:${server.address().port}`);

const key = JSON.stringify({ p: `${p}`, w: `${p * q}` });

test.each([
  ["submit of a key", () => ["submit", file(key)]],
  ["submit of a key as an argument", () => ["submit", key]],
  ["submit of a prime and its modulus apart", () => ["submit", p, file(`${p * q}`)]],
  ["submit with a key as its note", () => ["submit", 23, "--note", key]],
  ["show", () => ["show", file(key)]],
  ["note", () => ["note", file(key), "mine"]],
  ["rekey", () => ["rekey", file(key)]],
])("%s sends nothing and quotes nothing", async (_, makeArgs) => {
  const args = makeArgs();
  const { code, stdout, stderr } = await run(...args);
  expect([code, stdout, sent]).toEqual([2, "", ""]);
  expect(stderr).toMatch(/private key/);
  // A file's random name may have digits of its own.
  const withoutNames = args.reduce(
    (rest, arg) => (`${arg}`.startsWith(folder) ? rest.replaceAll(arg, "") : rest),
    stderr,
  );
  expect(withoutNames).not.toMatch(/\d{6}/);
});

test("a prime alone is looked up by its fingerprint", async () => {
  await run("show", p);
  expect(sent).toContain(fingerprint(p));
  expect(sent).not.toContain(`${p}`.slice(0, 20));
});
