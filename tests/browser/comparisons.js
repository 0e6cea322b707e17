// What the tests of the Compare view share.

import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT, untilState } from "./harness.js";

export const LINK = "problem=zdt1,n:4&problem=zdt2,n:4&algo=nsga2,pop:12&algo=random&budget=200&runs=4";

export const button = (text) => `.view:not([hidden]) button::-p-text("${text}")`;
export const finishedRuns = (page) => page.$eval(".view:not([hidden]) progress", (bar) => bar.value);
export const untilFinished = (page, count) => page.waitForFunction((wanted) => document.querySelector(".view:not([hidden]) progress")?.value === wanted, { polling: 10 }, count);
export const jobsOf = (page) => page.evaluate(() => window.jobs);

/** The byte that stands for a variant of an enum in the workers' protocol, which is its place in the declaration. */
function variantByte(file, name, variant) {
  const [declaration] = new RegExp(`^pub enum ${name} \\{.*?^\\}`, "ms").exec(readFileSync(join(ROOT, "src/web/protocol", file), "utf8"));
  return declaration.match(/(?<=^ {4})[A-Z]\w*/gm).indexOf(variant);
}

/** How a request to perform jobs starts. The next byte is the number of its jobs. */
const PERFORM = [variantByte("mod.rs", "Request", "Batch"), variantByte("batch.rs", "BatchRequest", "Perform")];

/** Counts the jobs that the page hands to workers, and holds back the lots past `allow(count)`. Up to 30 jobs go one to a lot. */
export const countJobs = (page, first = 1e9) =>
  page.evaluateOnNewDocument((allowed, start) => {
    const post = Worker.prototype.postMessage;
    const held = [];
    let passed = 0;
    window.jobs = 0;
    window.allow = (count) => {
      for (allowed = count; passed < allowed && held.length > 0; passed++) held.shift()();
    };
    Worker.prototype.postMessage = function (message) {
      if (start.some((byte, place) => message.request?.[place] !== byte)) return post.call(this, message);
      window.jobs += message.request[2];
      held.push(() => post.call(this, message));
      window.allow(allowed);
    };
  }, first, PERFORM);

/** Opens a comparison whose jobs are counted, and waits for its state. */
export async function openCounted(lab, fragment, state = "done") {
  const page = await lab.blank();
  await countJobs(page);
  await page.goto(`${lab.site.url}#${fragment}`);
  await untilState(page, state);
  return page;
}

export async function visit(page, fragment, state = "done") {
  await page.evaluate((link) => window.evoscope.load(link), fragment);
  await untilState(page, state);
}

/** Reloads once all that the page has stored is written. */
export async function reload(page, state = "done") {
  await page.evaluate(() => window.evoscopeStore.settle());
  await page.reload();
  await untilState(page, state);
}

export const drop = (page, name, text) =>
  page.$eval("#compare-view", (zone, name, text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, name, text);

/** The first table's rows, each as the texts of its cells. */
export const tableOf = (page) => page.$$eval(".report .table-card", ([card]) => [...card.querySelectorAll("tr")].map((row) => [...row.cells].map((cell) => cell.textContent)));

/** Waits until the first table has exactly these columns after those of the problem. */
export async function untilColumns(page, names) {
  const shown = (wanted) => String([...(document.querySelector(".report .table-card")?.querySelectorAll("thead th:not(.name)") ?? [])].map((cell) => cell.textContent)) === wanted;
  await page.waitForFunction(shown, { polling: 25 }, String(names)).catch(async () => {
    throw new Error(`expected the columns ${names} in: ${await page.$eval("main", (main) => main.innerText.slice(0, 2000))}`);
  });
}

/** A folder with these texts by their paths, for the length of a test. */
export function folderWith(context, files) {
  const folder = mkdtempSync(join(tmpdir(), "evoscope-"));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
