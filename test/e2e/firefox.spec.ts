// The way from nothing to an owned prime, in the installed Firefox. Puppeteer drives it over WebDriver BiDi,
// since Playwright's own BiDi sends commands that Firefox ESR does not know.
import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { findTool } from "../../scripts/tools.mjs";
import { useRegistry } from "./site.ts";

const executablePath = findTool("firefox");
test.skip(!executablePath, "Firefox is not installed.");

const registry = useRegistry();
let browser;
test.afterAll(() => browser?.close());

test("Firefox mines a prime, claims it, verifies it and writes its note", async () => {
  browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error)));

  const open = (url) => page.goto(url).then(() => page.waitForSelector("next-route-announcer"));
  const field = (label) => page.locator(`::-p-xpath(//label[starts-with(., "${label}")]/*)`);
  const press = (name) => page.locator(`::-p-xpath(//main//*[self::button or self::a][. = "${name}"])`).click();
  const see = (text) => page.waitForFunction((text) => document.body.innerText.includes(text), {}, text);

  await open(`${registry.url}/mine?bits=512`);
  await field("Your name").fill("fox");
  await press("Start mining");
  await press("Claim");
  await see("for fox, now ranked #1");
  await press("Open its page");
  await press("Verify in this browser");
  await see("The seed gives this prime");

  // The verdict is the first text in italics, and Firefox logs an error for a font that a reload cuts off.
  await page.waitForFunction(() => document.fonts.status === "loaded");

  // The key must outlive the page that stored it.
  await open(page.url());
  await field("Edit the note").fill("Found in Firefox");
  await press("Save note");
  await see("Note saved.");
  expect((await registry.client.browse()).items).toMatchObject([{ bits: 512, by: "fox", note: "Found in Firefox" }]);
  expect(errors).toEqual([]);
});
