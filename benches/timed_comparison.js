// Times one comparison on the page.

import { readFileSync } from "node:fs";
import { launch, untilState } from "../tests/browser/harness.js";

/** The peak resident memory of the browser's renderers in MB, on Linux. @param {import("puppeteer-core").Browser} browser */
async function peakMemory(browser) {
  const { processInfo } = await (await browser.target().createCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = (/** @type {number} */ id) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]) / 1000;
  return process.platform === "linux" ? Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peak(id))) : NaN;
}

/** From the click on Run until the last table is drawn, in a fresh browser. @param {string} address */
export async function measure(address) {
  const browser = await launch("chromium");
  const page = await browser.newPage();
  page.setDefaultTimeout(3_600_000);
  await page.setViewport({ width: 1440, height: 900 });
  await page.goto(`${address}&autoplay=0`);
  await untilState(page, "paused");
  const seconds = await page.evaluate(() => {
    const [start, root] = [performance.now(), document.documentElement];
    document.querySelector("[name=run]")?.dispatchEvent(new Event("click"));
    return new Promise((done) => new MutationObserver(() => root.dataset.state === "done" && done((performance.now() - start) / 1000)).observe(root, { attributes: true }));
  });
  const megabytes = await peakMemory(browser);
  const resultSize = await page.evaluate("evoscope.result().then((result) => JSON.stringify(result).length / 1e6)");
  await browser.close();
  return { seconds: Number(seconds), megabytes, resultSize: Number(resultSize) };
}
