// A private key that is pasted or uploaded stays in the browser.
import { generateKeyPairSync } from "node:crypto";
import { gzipSync } from "node:zlib";
import { fingerprint } from "../../src/protocol/fingerprint.ts";
import { parametersPem, secret } from "../formats/documents.ts";
import { PRIMES } from "../formats/samples.ts";
import { alert, button, expect, open, rows, test, useRegistry } from "./site.ts";

const registry = useRegistry();
const [p, q, other] = PRIMES[512].map(({ prime }) => prime);
const paillier = JSON.stringify({ p: `${p}`, w: `${p * q}` });
const shortKey = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });

/** Gives all that the page and its workers have sent so far. */
function record(page) {
  const sent = [];
  page.context().on("request", (request) => sent.push(decodeURIComponent(request.url()), request.postData()));
  return () => sent.join("\n");
}

test("the paste box and uploads send nothing of a private key", async ({ page }) => {
  const sent = record(page);
  await open(page, `${registry.url}/submit`);
  await page.getByLabel("One number or many").fill(paillier);
  await expect(alert(page)).toContainText("private key");
  await expect(button(page, "Claim this prime")).toHaveCount(0);

  await page.getByLabel("One number or many").fill(`${secret({ dh: parametersPem([other, 2n]) })}# ${q + 2n}`);
  await expect(rows(page, "Numbers to claim")).toContainText("Not taken");
  await expect(page.getByText("Passed over a long number in a comment (line 7).")).toBeVisible();

  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "key.gz", mimeType: "application/gzip", buffer: gzipSync(paillier) });
  await expect(alert(page)).toContainText("private key");
  expect(sent()).toContain(fingerprint(other));
  for (const trace of [`${p}`.slice(0, 20), p.toString(16).slice(0, 20), fingerprint(p)])
    expect(sent()).not.toContain(trace);
});

test("Browse searches for neither a short private key nor a long number", async ({ page }) => {
  const sent = record(page);
  await open(page, `${registry.url}/browse`);
  const find = async (text) => {
    await page.getByLabel("Prime, fingerprint or words").fill(text);
    await button(page, "Find").click();
  };
  await find(shortKey);
  await expect(alert(page)).toContainText("private key");
  await find(`${p}`);
  await expect(page.getByText("That 512-bit number is not registered.")).toBeVisible();
  expect(sent()).toContain(fingerprint(p));
  for (const trace of ["PRIVATE", `${p}`.slice(0, 20)]) expect(sent() + page.url()).not.toContain(trace);
});
