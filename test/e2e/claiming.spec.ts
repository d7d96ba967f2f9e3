// The three ways to a claim: the Submit page, the miner and the workbench.
import { checkPrimeSync } from "node:crypto";
import { writePrime } from "../../src/formats/write.ts";
import { credited, SEEDED, smallPrimes } from "./primes.ts";
import { alert, button, downloaded, expect, expectWellMade, open, rows, test, useRegistry } from "./site.ts";

const registry = useRegistry();
const paste = (page, text) => page.getByLabel("One number or many").fill(text);

test.describe("submit", () => {
  test.beforeEach(({ page }) => open(page, `${registry.url}/submit`));

  test("takes a dropped PEM with its seed, and a note", async ({ page }) => {
    const { prime, seed } = SEEDED[0];
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], "dhparam.pem"));
        return transfer;
      },
      [...writePrime("pem", { prime, seed })],
    );
    await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
    await expect(rows(page, "Numbers to claim")).toContainText(`Seeded by ${seed}`);
    await expect(rows(page, "Numbers to claim")).toContainText("Not taken");
    await expect(rows(page, "Numbers to claim")).toContainText("Exempt from its band’s requirement");
    await expect(rows(page, "Numbers to claim")).not.toContainText("Its band requires");
    await page.getByLabel("Note, if you like").fill("Dropped");
    await expectWellMade(page);
    await button(page, "Claim this prime").click();
    await expect(page).toHaveURL(registry.pageOf(prime));
    expect(await registry.client.prime(prime)).toMatchObject({ seed, note: "Dropped" });
  });

  test("says what is wrong before anything is sent", async ({ page }) => {
    await paste(page, "23\n12x4z");
    await expect(alert(page)).toContainText("Line 2");
    await paste(page, "2^20000 + 1");
    await expect(alert(page)).toContainText(/20,?001 bits.*16,?384/);
    await paste(page, String(SEEDED[1].prime));
    await page.getByLabel("Seed, if it has one").fill("another-seed");
    await expect(rows(page, "Numbers to claim")).toContainText("The seed does not give this number. Correct the seed");
    await expect(button(page, "Claim this prime")).toBeDisabled();
    await page.getByLabel("Seed, if it has one").fill(SEEDED[1].seed);
    await expect(button(page, "Claim this prime")).toBeEnabled();
  });

  test("gives each number of a file its result, and waits when the registry asks", async ({ page, expectedErrors }) => {
    expectedErrors.push(/status of (422|429)/);
    const [taken, first, second] = smallPrimes(60, 3);
    const [tooSmall] = smallPrimes(33, 1);
    await registry.owner.claim(taken);
    // Composite, but with no small factor in p or q, so that only the registry's full test refuses it.
    let q = 2n ** 79n + 0x5a5a5a5a5a5a5a5a5a5bn / 4n;
    while (!checkPrimeSync(q) || checkPrimeSync(2n * q + 1n) || hasSmallFactor(2n * q + 1n)) q++;
    const lines = [first, taken, 91, tooSmall, 2n * q + 1n, second, first];
    await page
      .getByLabel("Choose a file")
      .setInputFiles({ name: "list.txt", mimeType: "text/plain", buffer: Buffer.from(lines.join("\r\n")) });
    const results = rows(page, "Numbers to claim");
    await expect(results).toContainText([
      "Not taken",
      "Taken",
      "divisible by 7",
      "Its band requires 54 bits, and it has 33",
      "Not taken",
      "Not taken",
    ]);
    await expect(page.getByText("Left out 1 repeat.")).toBeVisible();

    await page.route(
      "**/api/trpc/add",
      (route) => route.fulfill({ status: 429, headers: { "Retry-After": "1" }, body: "Slow down" }),
      { times: 1 },
    );
    await button(page, "Claim 3 primes").click();
    await expect(results).toContainText([
      "Claimed",
      "Taken",
      "Cannot be claimed",
      "Below the requirement",
      "Check that it was copied whole",
      "Claimed",
    ]);
    await expect(page.getByText("6 numbers: 2 claimed, 0 to send, 4 that cannot be claimed.")).toBeVisible();
    expect((await registry.client.keyIds([first, second])).size).toBe(2);
    await expectWellMade(page);
  });
});

function hasSmallFactor(n) {
  for (let divisor = 3n; divisor < 100_000n; divisor += 2n) if (n % divisor === 0n) return true;
  return false;
}

test.describe("mine", () => {
  test("mines a prime, keeps it through a network failure and a reload, claims it, and shows it as seeded", async ({
    page,
    expectedErrors,
  }) => {
    expectedErrors.push(/ERR_FAILED/);
    await open(page, `${registry.url}/mine`);
    await page.getByRole("radio", { name: "1024" }).check();
    await expect(page.getByText(/^(about|under a) .*(second|minute)/)).toBeVisible();
    await expect(page.getByText("Admitted. Its band requires 1024 bits")).toBeVisible();
    await page.getByLabel("Seed").fill("chladni");
    await button(page, "Start mining").click();
    await expect(page.getByText("Done: found 1 prime.")).toBeVisible();
    await expectWellMade(page);

    // The same seed and size give the same prime as in Node.
    const { prime } = SEEDED.find(({ seed }) => seed === "chladni");
    expect(JSON.parse(await downloaded(page, () => button(page, "Download").click()))).toEqual({
      prime: String(prime),
      bits: 1024,
      seed: "chladni",
    });
    await open(page, page.url());
    await page.route("**/api/**", (route) => route.abort());
    await button(page, "Claim").click();
    await expect(alert(page)).toContainText("Cannot reach the registry");
    await page.unrouteAll();
    await button(page, "Claim").click();
    await page.getByRole("link", { name: "Open its page" }).click();
    await expect(page).toHaveURL(registry.pageOf(prime));
    await expect(page.getByRole("region", { name: "Provenance" })).toContainText("Seeded.");

    await page.getByRole("link", { name: "Mine", exact: true }).click();
    await expect(page.getByRole("heading", { name: "No finds yet" })).toBeVisible();
  });

  test("claims automatically", async ({ page }) => {
    await open(page, `${registry.url}/mine?bits=256`);
    await page.getByLabel("Primes").fill("3");
    await page.getByLabel("Seed").fill("automatic");
    await page.getByLabel("Claim each find automatically").check();
    await button(page, "Start mining").click();
    await expect(rows(page, "Finds")).toContainText(["Claimed", "Claimed", "Claimed"]);
    expect((await registry.client.browse({ bits: 256, seeded: true })).items).toHaveLength(3);
  });

  test("offers each size with its time and score, and the lines that install the miner", async ({ page, request }) => {
    await open(page, `${registry.url}/mine`);
    await page.getByRole("radio", { name: /^8192 bits .*(sec|min|hr|day).* 1,024 points$/ }).check();
    await expect(page.getByText(/^germain mine --bits 8192 /)).toBeVisible();
    const install = await page.getByText(/^npm install/).innerText();
    expect((await request.head(install.split(" ").at(-1))).status()).toBe(200);
  });

  test("warns of what a given seed costs, and will not mine a hopeless one for claiming", async ({ page }) => {
    // This raises the band to 64 transitions, and the seed below gives under 50.
    const rich = credited("rich", 128, 1263);
    await registry.owner.claim(rich.prime, { seed: rich.seed });
    await open(page, `${registry.url}/mine?bits=128`);
    await page.getByLabel("Claim each find automatically").check();
    await page.getByLabel("Your name").fill("ant");
    await page.getByLabel("Primes").fill("2");
    await page.getByLabel("Seed").fill("poor-1648");
    await expect(page.getByText("This seed gives too few")).toBeVisible();
    await expect(page.getByText("anyone can then find and claim the rest of the run")).toBeVisible();
    await expect(page.getByText("To credit your name, begin it with by:ant:")).toBeVisible();
    await expect(button(page, "Start mining")).toBeDisabled();
    await page.getByLabel("Seed").clear();
    await button(page, "Start mining").click();
    await expect(rows(page, "Finds")).toContainText(["Claimed", "Claimed"]);
  });

  test("warns of a size that is not admitted, shows progress, and stops", async ({ page }) => {
    await registry.owner.claim(smallPrimes(30, 1)[0]);
    await open(page, `${registry.url}/mine?bits=16`);
    await expect(page.getByText("Not admitted. Its band requires 27 bits")).toBeVisible();
    await page.getByRole("radio", { name: "2048" }).check();
    await page.getByLabel("Primes").fill("2");
    await page.getByLabel("Seed").fill("bad seed");
    await button(page, "Start mining").click();
    await expect(alert(page)).toContainText("A seed is 1 to 128 characters");

    await page.getByLabel("Seed").fill("stopped");
    await page.getByLabel("Threads").fill("1");
    await button(page, "Start mining").click();
    await expect(page.getByRole("progressbar", { name: /^Chance of/ })).toBeVisible();
    await button(page, "Stop").click();
    await expect(page.getByText(/^Stopped, with/)).toBeVisible();
    await expect.poll(() => page.workers().length).toBe(0);
  });
});

test.describe("workbench", () => {
  const group = (page, name) => page.getByRole("group", { name, exact: true }).locator("code");
  const primality = (page) => page.getByRole("region", { name: "Primality" });

  test("shows a value in every form, and keeps the expression in the address", async ({ page }) => {
    await open(page, `${registry.url}/workbench`);
    await page.getByLabel("Expression").fill("-(2^63) - 1 + 0");
    await expect(group(page, "Decimal")).toHaveText("-9223372036854775809");
    await page.goto("about:blank");
    await page.goBack();
    await expect(page.getByLabel("Expression")).toHaveValue("-(2^63) - 1 + 0");
    await expect(group(page, "Hex")).toHaveText("-8000000000000001");
    await expect(group(page, "Octal")).toHaveText("-1000000000000000000001");
    await expect(group(page, "Big-endian")).toHaveText("ff7fffffffffffffff");
    await expect(group(page, "Little-endian")).toHaveText("ffffffffffffff7fff");
    await expect(page.getByRole("row").last()).toHaveText("1ffffffff ffffffff18446744073709551615-1");

    for (const [text, answers] of [
      ["29", "PrimeYesSafeNoSophie GermainYes"],
      ["47", "PrimeYesSafeYesSophie GermainNo"],
      ["49", "PrimeNoSafeNoSophie GermainNo"],
    ]) {
      await page.getByLabel("Expression").fill(text);
      await expect(primality(page)).toContainText(answers);
    }
    await page.getByLabel("Expression").fill("2 < 3");
    await expect(page.getByRole("region", { name: "Result" })).toContainText("true");
  });

  test("points at a mistake, refuses what is too large, and cancels what is slow", async ({ page }) => {
    await open(page, `${registry.url}/workbench`);
    await page.getByLabel("Expression").fill("1 + nope(2)");
    await expect(alert(page)).toContainText("At character 5");
    await expect(alert(page).locator("mark")).toHaveText("nope");
    await page.getByLabel("Expression").fill("9^9^9");
    await expect(alert(page)).toContainText("which is the limit");
    await page.getByLabel("Expression").fill("millerRabinTest(2^9689 - 1, 40)");
    await expect(page.getByText("Working it out…")).toBeVisible();
    await button(page, "Cancel").click();
    await expect(alert(page)).toContainText("Cancelled.");
    await expect.poll(() => page.workers().length).toBe(0);
  });

  test("offers to claim a safe prime", async ({ page }) => {
    await open(page, `${registry.url}/workbench`);
    await button(page, "2^512 - 38117").click();
    await expect(rows(page, "Numbers to claim")).toContainText("Not taken");
    await expectWellMade(page);
    await button(page, "Claim this prime").click();
    await expect(page).toHaveURL(registry.pageOf(2n ** 512n - 38117n));
  });
});
