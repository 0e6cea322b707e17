// Follows docs/tutorial.md on the site in dist/, and takes its pictures and the README's.
// It prints what the page says at each step, to check the tutorial's figures against.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, fill, launch, serve, untilState } from "../tests/browser/harness.js";

const DOCS = join(ROOT, "docs");
const NOISE = "#noises [name=noise]";
/** The charts and a comparison's last report come a little after the state. */
const SETTLING_MS = 1000;
/** The tutorial's first block of code. */
const FORMULA = readFileSync(join(DOCS, "tutorial.md"), "utf8").split("```")[1].trim();

const [site, browser] = [await serve(), await launch("chromium")];
const page = await browser.newPage();

/** Waits for the runs to end, and prints an element's text. @param {string} selector */
async function finish(selector) {
  await untilState(page, "done");
  await sleep(SETTLING_MS);
  console.log(await page.$eval(selector, (element) => /** @type {HTMLElement} */ (element).innerText.replace(/\s+/g, " ")));
}

/**
 * Saves the smallest rectangle that holds these elements, with a margin if there are several.
 * @param {`${string}.${"png" | "webp"}`} name
 * @param {...string} selectors
 */
async function take(name, ...selectors) {
  await page.mouse.move(0, 0);
  await page.evaluate(() => /** @type {HTMLElement} */ (document.activeElement).blur());
  const boxes = await Promise.all(selectors.map((selector) => page.$eval(selector, (element) => element.getBoundingClientRect().toJSON())));
  const [x, y] = ["left", "top"].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])));
  const margin = selectors.length > 1 ? 8 : 0;
  const clip = { x: x - margin, y: y - margin, width: right - x + 2 * margin, height: bottom - y + 2 * margin };
  const path = /** @type {typeof name} */ (join(DOCS, "images", name));
  await page.screenshot({ path, clip, captureBeyondViewport: false, quality: name.endsWith(".webp") ? 85 : undefined });
}

try {
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(site.url);
  await untilState(page, "running");
  await page.select("#speed", "max");
  await finish("#scores");
  await take("playground.png", "body");

  await page.setViewport({ width: 1280, height: 860, deviceScaleFactor: 1.5 });
  await sleep(SETTLING_MS);
  await take("tutorial-race.webp", "#scores", "#charts");
  await page.click("[data-chart=objective] .segments button:last-child");
  await sleep(SETTLING_MS);
  await take("tutorial-noise.webp", "[data-chart=objective]");
  await fill(page, NOISE, "0");
  await finish("#scores");

  await page.click("#compare-these");
  await fill(page, NOISE, "0/0.1/0.2");
  await finish("#compare-view .table-card");
  await take("tutorial-compare.webp", "#compare-view .run-bar > :first-child", "#compare-view .run-bar > :last-child", "#compare-view .table-card");

  await page.click("#open-share");
  await page.waitForSelector("#share[open]");
  await take("tutorial-share.webp", "#share .dialog-head", "#share .share-link");

  await page.goto(site.url);
  await page.locator("#way-solve").click();
  await fill(page, "#formula", FORMULA);
  await page.click("#run-formula");
  await page.select("#speed", "max");
  await finish("#answer");
  await take("tutorial-answer.webp", "#answer");
} finally {
  await browser.close();
  site.close();
}
