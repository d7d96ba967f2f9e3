import { expect, test } from "vitest";
import { freshPrime, freshSeeded } from "../support/primes.ts";
import { usePostgres } from "../support/registry.ts";
import { useFolder } from "./run.ts";

const { file, newUser } = useFolder();
const { newDatabase, newRegistry } = usePostgres();

test("after a restore, the key from before a rekey works again, and later primes can be claimed again", async () => {
  const first = await newRegistry();
  const [user, backup, early, late] = [newUser(first.url), file(), freshPrime(), freshSeeded()];
  const admin = (DATABASE_URL, ...args) => user.start(["admin", ...args], { env: { DATABASE_URL } }).done;
  await user.run("submit", early);
  expect((await admin(first.databaseUrl, "backup", backup)).code).toBe(0);
  await user.run("rekey", early);
  await user.run("submit", file(`# seed: ${late.seed}\n${late.prime}`));
  const list = await user.run("keys", "list");
  expect(list.stderr).toMatch(/^2 keys in .*, and 1 retired key/);

  const DATABASE_URL = await newDatabase();
  expect((await admin(DATABASE_URL, "restore", backup)).code).toBe(0);
  const { url, client } = await newRegistry({ DATABASE_URL });
  const there = ["--server", url, "--any-server"];
  expect((await user.run("note", early, "mine again", ...there)).stdout).toBe("Note changed.\n");
  const checked = await user.run("keys", "list", "--check", "--json", ...there);
  expect(checked.objects().map(({ state }) => state)).toEqual(["replaced", "current", "unregistered"]);

  const input = (await user.run("keys", "list", "--json")).stdout;
  const again = await user.start(["submit", "-", "--json", ...there], { input }).done;
  expect(again.objects().map(({ status }) => status)).toEqual(["owned", "claimed"]);
  expect((await client.prime(late.prime)).seed).toBe(late.seed);
});
