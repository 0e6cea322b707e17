import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { DIST, commandLine, digestsOf, downloadBy, inBrowsers, resultOf, serve, stateOf, textOf, untilState } from "./harness.js";
import { isInSight, press, untilText, valueOf } from "./page-helpers.js";

const RACE = "problem=zdt2,n:2&noise=0.1&algo=nsga2&algo=rm-nsga2&budget=3000";
const RECORDER = "<script>window.heard = []; addEventListener('message', (event) => heard.push(event.data));</script>";

/** Opens a course page on another origin than the site's. */
async function course(lab, context, body) {
  const host = await serve();
  context.after(host.close);
  host.pages.set("/course.html", `<!doctype html><title>Course</title>${RECORDER}${body}`);
  return lab.open(`${host.origin}/course.html`);
}

const frameOf = async (page) => (await page.waitForSelector(">>> iframe")).contentFrame();
const tell = (page, message) => page.evaluate((data) => frames[0].postMessage(data, "*"), message);

async function heard(page, type, state) {
  const find = (type, state) => JSON.stringify(window.heard.findLast((message) => message.type === `evoscope:${type}` && message.state === state));
  return JSON.parse(await (await page.waitForFunction(find, { polling: 25 }, type, state ?? undefined)).jsonValue());
}

inBrowsers("embeds", (lab) => {
  test("a sandboxed frame from another origin ends with the command line's digest", async (context) => {
    const page = await course(lab, context, `<iframe sandbox="allow-scripts" width="500" height="400" src="${lab.site.url}#${RACE}&embed=1&speed=max"></iframe>`);
    const entries = await page.evaluate(() => history.length);
    assert.deepEqual(digestsOf((await heard(page, "result")).result), digestsOf(commandLine("run", RACE)));
    assert.deepEqual(await page.evaluate(() => [history.length, document.activeElement.tagName]), [entries, "BODY"]);
  });

  test("the single file works from disk, with its CEC 2005 data", async () => {
    const file = pathToFileURL(join(DIST, "evoscope.html"));
    for (const link of [RACE, "problem=cec2005-f18,n:2&algo=nsa&budget=500"]) {
      assert.deepEqual(digestsOf(await resultOf(await lab.open(`${file}#${link}&speed=max`))), digestsOf(commandLine("run", link)));
    }
    const page = await lab.open(`${file}#problem=cec2005-f18,n:30&algo=nsa`);
    await untilState(page, "error");
    assert.match(await textOf(page, "[role=alert]"), /could not be loaded/);
  });
});

inBrowsers(
  "embeds in detail",
  (lab) => {
    test("a figure starts when it comes into view, and rests out of view or off its slide", async (context) => {
      const page = await course(lab, context, `<div style="height:3000px"></div><iframe width="500" height="400" src="${lab.site.url}#${RACE}&embed=1&speed=0.01"></iframe>`);
      const frame = await frameOf(page);
      await heard(page, "ready");
      await sleep(300);
      assert.deepEqual([await stateOf(frame), page.workers().length], ["paused", 0]);
      for (const [act, state] of [
        [() => page.evaluate(() => scrollTo(0, 3000)), "running"],
        [() => tell(page, "slide:stop"), "paused"],
        [() => tell(page, "slide:start"), "running"],
        [() => tell(page, { type: "evoscope:pause" }), "paused"],
        [() => tell(page, { type: "evoscope:play" }), "running"],
        [() => page.evaluate(() => scrollTo(0, 0)), "paused"],
      ]) {
        await act();
        await untilState(frame, state);
      }
    });

    test("a figure fits its frame, keeps a caption as text and offers only the chosen controls", async () => {
      const caption = "<img src=x onerror=alert(1)> & <b>so</b>";
      for (const viewport of [{ width: 500, height: 400 }, { width: 320, height: 480 }]) {
        const page = await lab.open(`${RACE}&embed=1&speed=max&controls=noise&caption=${encodeURIComponent(caption)}`, viewport);
        await untilState(page, "done");
        assert.deepEqual([await textOf(page, "#caption"), await page.$("#caption *")], [caption, null]);
        assert.deepEqual(await page.$eval("main", (main) => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]), [0, 0]);
        assert.ok((await page.$("#embed-controls input[name=noise]")) && (await page.$("#new-seed[hidden]")));
      }
    });

    test("in a sandbox, the link and the CSV appear as text", async (context) => {
      const page = await course(lab, context, `<iframe sandbox="allow-scripts" width="700" height="500" src="${lab.site.url}evoscope.html#${RACE}&embed=1&speed=max"></iframe>`);
      const frame = await frameOf(page);
      await untilState(frame, "done");
      for (const [selectors, expected] of [[["#embed-copy-link"], /problem=zdt2/], [["#close-text", "#data summary", "#save-solutions"], /^algorithm,f1,f2/]]) {
        for (const selector of selectors) await frame.$eval(selector, (element) => (element.click(), new Promise(requestAnimationFrame)));
        await frame.waitForSelector("#text-dialog[open]");
        assert.match(await frame.$eval("#text-body", (area) => area.value), expected);
      }
    });

    test("the custom element loads links and reports results", async (context) => {
      const page = await course(lab, context, `<script src="${lab.site.url}evo-scope.js"></script><evo-scope link="${RACE}&autoplay=0"></evo-scope>`);
      const result = await page.$eval("evo-scope", (figure, link) => {
        figure.load(link);
        return new Promise((resolve) => figure.addEventListener("evoscope:result", (event) => resolve(event.detail.result)));
      }, `${RACE}&seed=5&speed=max`);
      assert.deepEqual(digestsOf(result), digestsOf(commandLine("run", `${RACE}&seed=5`)));
      assert.equal((await heard(page, "progress")).evaluations, 3000);
    });

    test("Share gives a snippet with a preview, and a file that carries its data", async (context) => {
      const link = "problem=cec2005-f10,n:30&algo=de&budget=600";
      const page = await lab.open(`${link}&speed=max`);
      await untilState(page, "done");
      await page.click("#open-share");
      await (await page.waitForSelector("#choose-controls input[value=seed]")).click();
      await page.waitForFunction(() => document.getElementById("snippet").value.includes("controls=seed"));
      assert.match(await page.$eval("#snippet", (area) => area.value), /^<iframe src="http[^"]*&amp;embed=1[^"]*" width="\d+" height="\d+"/);
      const folder = mkdtempSync(join(tmpdir(), "evoscope-"));
      context.after(() => rmSync(folder, { recursive: true }));
      writeFileSync(join(folder, "saved.html"), (await downloadBy(page, "#save-page")).text);
      const saved = await lab.open(pathToFileURL(join(folder, "saved.html")).href);
      assert.deepEqual(digestsOf(await resultOf(saved)), digestsOf(commandLine("run", link)));
      await saved.click("#open-share");
      await saved.waitForSelector("#share .local", { visible: true });
      assert.deepEqual(await saved.$$eval("#share .hosted", (parts) => parts.filter((part) => part.checkVisibility()).length), 0);
    });

    test("Copy takes a caption that was just typed, and confirms inside the dialog", async () => {
      const page = await lab.open(`${RACE}&speed=max`);
      await untilState(page, "done");
      await page.evaluate(() => void (navigator.clipboard.writeText = async (text) => void (window.copied = text)));
      await page.click("#open-share");
      await (await page.waitForSelector("#embed-caption", { visible: true })).type("Week3");
      await page.$eval("#copy-snippet", (button) => button.click());
      await untilText(page, "#share #toast", "Snippet copied");
      assert.match(await page.evaluate(() => window.copied), /caption=Week3/);
    });

    test("a shared comparison has its caption and controls, starts by itself, and is offered nothing idle", async () => {
      const page = await lab.open("problem=zdt1&algo=nsga2,pop:8&algo=random&budget=80&runs=3");
      await untilState(page, "paused");
      await page.click("#open-share");
      await press(page, "#choose-controls input[value=noise]");
      await page.type("#embed-caption", "Week3");
      assert.deepEqual(await page.$$eval("#share fieldset input", (boxes) => boxes.map((box) => box.value)), ["noise", "problem", "algo", "n", "pop", "budget"]);
      await page.waitForSelector("#preview iframe[src*=Week3]");
      const figure = await lab.open(/src="([^"]*)"/.exec(await valueOf(page, "#snippet"))[1].replaceAll("&amp;", "&").replace(/.*#/, ""));
      await untilState(figure, "done");
      for (const part of ["#caption", "#embed-controls [name=noise]"]) assert.ok(await isInSight(figure, part), part);
    });
  },
  ["chromium"],
);
