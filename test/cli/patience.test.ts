import { beforeEach, expect, test, vi } from "vitest";
import { patiently } from "../../src/cli/patience.ts";
import { GermainError } from "../../src/protocol/errors.ts";

beforeEach(() => {
  const quiet = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  return () => quiet.mockRestore();
});

async function outcomeOf(errors) {
  const waits = [];
  const request = async () => (errors.length > 0 ? Promise.reject(errors.shift()) : "done");
  return [await patiently(request, async (ms) => waits.push(ms / 1000)).catch((error) => error.ident), waits];
}

const refusal = (ident, seconds) => new GermainError(ident, "No.", seconds);

test("waits as long as it is asked to, and at least a second", async () => {
  expect(
    await outcomeOf([refusal("ratelimit", 900), refusal("busy", 5), refusal("busy", -1), refusal("ratelimit")]),
  ).toEqual(["done", [900, 5, 1, 1]]);
});

test("gives up on a refusal, on ten busy minutes and on a wait of over an hour", async () => {
  expect(await outcomeOf([refusal("notprime")])).toEqual(["notprime", []]);
  expect(await outcomeOf(Array(3).fill(refusal("busy", 300)))).toEqual(["busy", [300, 300]]);
  expect(await outcomeOf([refusal("ratelimit", 3601)])).toEqual(["ratelimit", []]);
});
