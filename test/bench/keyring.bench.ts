// What a claim costs the client, with no keys held and with many. Flags: --keys=N, and --no-browser.
import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs, promisify } from "node:util";
import { chromium } from "@playwright/test";
import { build } from "../../scripts/steps.mjs";
import { findTool } from "../../scripts/tools.mjs";
import { exported, manyKeys } from "../client/keys.ts";
import { freshPrime } from "../support/primes.ts";
import { cleanEnv, CLI, startServer, tempDir } from "../support/server.ts";
import { quantile, verdict } from "./server/measure.ts";

const { values: flags } = parseArgs({
  strict: false,
  options: { keys: { type: "string", default: "10000" }, "no-browser": { type: "boolean" } },
});
const ROUNDS = 5;
/** Few enough that a keyring which starts empty stays small. */
const CLAIMS = 20;
const REPORT_CPU = `process.on("exit", () => console.error(JSON.stringify(process.cpuUsage())))`;

build();
const folder = tempDir();
const server = await startServer({ env: { GERMAIN_REQUIREMENT_SCALE: "0" } });
const large = exported(...manyKeys(Number(flags.keys)));
const primes = (count) => Array.from({ length: count }, () => `${freshPrime()}`);

/** The CPU time of one `germain submit`, in ms. It throws unless every prime is claimed. */
async function submit(keyring, count) {
  const args = ["--import", `data:text/javascript,${REPORT_CPU}`, CLI, "submit", ...primes(count)];
  const env = cleanEnv({ GERMAIN_SERVER: server.url, GERMAIN_KEYRING: keyring });
  const { stderr } = await promisify(execFile)(process.execPath, args, { env });
  const { user, system } = JSON.parse(stderr.trim().split("\n").at(-1));
  return (user + system) / 1000;
}

async function commandLine(text) {
  const keyring = path.join(folder, "keyring.json");
  writeFileSync(keyring, text, { mode: 0o600 });
  const first = await submit(keyring, 1);
  const single = await submit(keyring, 1);
  return {
    "`submit` of one prime, start-up included": single,
    "The same, on a keyring that another program wrote last": first,
    "Each further claim of a `submit`": ((await submit(keyring, 1 + CLAIMS)) - single) / CLAIMS,
  };
}

/** The CPU time of all of Chromium's processes, since IndexedDB does not run in the page's. */
async function inBrowser(text) {
  const browser = await chromium.launch({ executablePath: findTool("chromium") });
  const session = await browser.newBrowserCDPSession();
  const page = await browser.newPage();
  async function cpuTime() {
    await page.waitForTimeout(1500);
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  }
  try {
    await page.goto(`${server.url}/keys`, { waitUntil: "networkidle" });
    const file = { name: "keyring.json", mimeType: "application/json", buffer: Buffer.from(text) };
    await page.getByLabel("Import a keyring").setInputFiles(file);
    await page.getByText(/^Imported /).waitFor({ timeout: 300_000 });
    await page.goto(`${server.url}/submit`, { waitUntil: "networkidle" });
    await page.getByLabel("One number or many").fill(primes(CLAIMS).join("\n"));
    await page.getByText(`${CLAIMS} to send`).waitFor();
    const before = await cpuTime();
    await page.getByRole("button", { name: `Claim ${CLAIMS} primes` }).click();
    await page.getByText(`${CLAIMS} claimed`).waitFor({ timeout: 300_000 });
    return { "A claim on the Submit page, in Chromium": ((await cpuTime()) - before) / CLAIMS };
  } finally {
    await browser.close();
  }
}

try {
  console.log(`| CPU time, median of ${ROUNDS} | No keys | ${flags.keys} keys | Ratio | Target: at most 2 |`);
  console.log("| --- | --- | --- | --- | --- |");
  for (const measure of flags["no-browser"] ? [commandLine] : [commandLine, inBrowser]) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) rounds.push([await measure(exported()), await measure(large)]);
    for (const name of Object.keys(rounds[0][0])) {
      const [few, many] = [0, 1].map((side) =>
        quantile(
          rounds.map((round) => round[side][name]),
          0.5,
        ),
      );
      const ratio = many / few;
      console.log(
        `| ${name} | ${few.toFixed(1)} ms | ${many.toFixed(1)} ms | ${ratio.toFixed(2)} | ${verdict(ratio <= 2)} |`,
      );
    }
  }
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
