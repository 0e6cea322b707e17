// A deployment, a failing server or a lost network never mixes builds, and never breaks a site that worked.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { BASE, DIST, MANIFEST, ROOT, commandLine, digestsOf, downloadBy, inBrowsers, resultOf, textOf, untilState } from "./harness.js";

const OPENING = "problem=zdt2,n:2&algo=nsga2&budget=200&speed=4";
const CEC_2005 = "problem=cec2005-f10,n:30&algo=de&budget=300";
const TEN_MINUTES = { "cache-control": "max-age=600" };

const read = (file) => readFileSync(join(DIST, file));
const BUILD = /data-build="(\w+)"/.exec(read("index.html"))[1];
const NEXT_BUILD = "0123456789ab";
const PROGRAMS = Object.values(MANIFEST.programs).map(({ address }) => address);
const nextName = (address) => address.replace(/-\w+/, `-${NEXT_BUILD}`);

/** Replaces the site by a build whose files all have other names, and removes this build's. */
function deployNext(site) {
  for (const file of ["index.html", "offline.js"]) {
    const renamed = PROGRAMS.reduce((text, address) => text.replaceAll(address, nextName(address)), String(read(file)));
    site.pages.set(BASE + file, renamed.replaceAll(BUILD, NEXT_BUILD));
  }
  for (const address of PROGRAMS) site.pages.set(BASE + nextName(address), read(address)).set(BASE + address, 404);
}

const buildOf = (page) => page.evaluate(() => document.documentElement.dataset.build);

/** Waits until a service worker has kept this build, and is in charge. */
const untilKept = (page, build) =>
  page.waitForFunction(
    async (build) => {
      const isKept = (await caches.keys()).some((name) => name.endsWith(build));
      const { installing, waiting, active } = await navigator.serviceWorker.ready;
      return isKept && !installing && !waiting && active.state === "activated" && navigator.serviceWorker.controller;
    },
    { polling: 50 },
    build,
  );

/** Goes on to an experiment that needs the full program and a data file. */
async function checkRunsEverything(page) {
  await page.bringToFront();
  await page.evaluate((link) => window.evoscope.load(link), `${CEC_2005}&speed=max`);
  assert.deepEqual(digestsOf(await resultOf(page)), digestsOf(commandLine("run", CEC_2005)));
}

async function visit(lab) {
  const page = await lab.open(OPENING);
  await untilState(page, "done");
  return page;
}

test("every program is named after its contents", () => {
  for (const address of PROGRAMS) {
    assert.equal(/-(\w+)\./.exec(address)[1], createHash("sha256").update(read(address)).digest("hex").slice(0, 12));
  }
});

inBrowsers("without a network", (lab) => {
  test("after one visit, every link works", async () => {
    await untilKept(await visit(lab), BUILD);
    lab.site.close();
    await checkRunsEverything(await visit(lab));
  });
});

inBrowsers(
  "deployment",
  (lab) => {
    const blockServiceWorkers = () => lab.site.pages.set(`${BASE}offline.js`, 404);

    test("Download HTML works offline, and so does the download of that file", async (context) => {
      await untilKept(await visit(lab), BUILD);
      lab.site.close();
      const folder = mkdtempSync(join(tmpdir(), "evoscope-"));
      context.after(() => rmSync(folder, { recursive: true }));
      let page = await lab.open(`${CEC_2005}&speed=max`);
      for (const name of ["first.html", "second.html"]) {
        await untilState(page, "done");
        await page.click("#open-share");
        await page.waitForSelector("#save-page", { visible: true });
        writeFileSync(join(folder, name), (await downloadBy(page, "#save-page")).text);
        page = await lab.open(pathToFileURL(join(folder, name)).href);
      }
      assert.deepEqual(digestsOf(await resultOf(page)), digestsOf(commandLine("run", CEC_2005)));
    });

    test("a server that fails, stays silent or cuts the page short is replaced by the kept build", async () => {
      await untilKept(await visit(lab), BUILD);
      for (const address of PROGRAMS) lab.site.pages.set(BASE + address, 503);
      for (const answer of [503, read("index.html").subarray(0, 2000), new Promise(() => {})]) {
        lab.site.pages.set(`${BASE}index.html`, answer);
        await visit(lab);
      }
      await checkRunsEverything(lab.page);
    });

    test("an open tab keeps its build, while a new tab gets the new one despite max-age", async (context) => {
      lab.site.headers = TEN_MINUTES;
      const oldTab = await visit(lab);
      await untilKept(oldTab, BUILD);
      lab.page = undefined;
      context.after(() => oldTab.close());
      await (await oldTab.createCDPSession()).send("Network.clearBrowserCache");
      await oldTab.evaluate(() => fetch("./").then((response) => response.text()));
      deployNext(lab.site);
      const newTab = await visit(lab);
      assert.equal(await buildOf(newTab), NEXT_BUILD);
      await untilKept(newTab, NEXT_BUILD);
      await checkRunsEverything(oldTab);

      lab.site.close();
      assert.equal(await buildOf(await visit(lab)), NEXT_BUILD);
      await checkRunsEverything(lab.page);
    });

    test("a deployment is not shown until its programs are there", async () => {
      await untilKept(await visit(lab), BUILD);
      deployNext(lab.site);
      lab.site.pages.set(BASE + nextName(MANIFEST.programs["batch.wasm"].address), 404);
      assert.equal(await buildOf(await visit(lab)), BUILD);
      await checkRunsEverything(lab.page);
    });

    test("a damaged file is never kept", async () => {
      await untilKept(await visit(lab), BUILD);
      deployNext(lab.site);
      lab.site.pages.set(BASE + nextName(MANIFEST.programs["batch.wasm"].address), "<h1>Please sign in</h1>");
      await lab.page.evaluate(async () => {
        const { installing } = await (await navigator.serviceWorker.ready).update();
        while (installing && installing.state !== "redundant") await new Promise((changed) => (installing.onstatechange = changed));
      });
      lab.site.close();
      assert.equal(await buildOf(await visit(lab)), BUILD);
      await checkRunsEverything(lab.page);
    });

    test("without a service worker, an open tab is told to reload, and then works", async () => {
      lab.site.headers = TEN_MINUTES;
      blockServiceWorkers();
      const page = await visit(lab);
      deployNext(lab.site);
      blockServiceWorkers();
      await page.evaluate((link) => window.evoscope.load(link), CEC_2005);
      await untilState(page, "error");
      assert.match(await textOf(page, "#alert-text"), /has been updated; reload the page/);
      await page.reload();
      await checkRunsEverything(page);
    });

    test("an old page from the browser's cache moves on to the new build", async () => {
      lab.site.headers = TEN_MINUTES;
      const page = await lab.open(`${lab.site.url}evo-scope.js`);
      await page.evaluate(() => fetch("./").then((response) => response.text()));
      deployNext(lab.site);
      assert.equal(await buildOf(await visit(lab)), NEXT_BUILD);
      assert.ok(lab.site.requests.includes(BASE + MANIFEST.programs["page.wasm"].address));
    });

    test("a visitor with the service worker of release 1 is upgraded, and can then go offline", async () => {
      lab.site.pages
        .set(`${BASE}index.html`, '<html data-build="release1"><script>navigator.serviceWorker.register("offline.js")</script></html>')
        .set(`${BASE}offline.js`, readFileSync(join(ROOT, "tests/release/offline-1.js")))
        .set(`${BASE}page.wasm`, "old");
      await untilKept(await lab.open(lab.site.url), "release1");
      lab.site.pages.clear();
      await untilKept(await visit(lab), BUILD);
      lab.site.close();
      assert.equal(await buildOf(await visit(lab)), BUILD);
      await checkRunsEverything(lab.page);
    });
  },
  ["chromium"],
);
