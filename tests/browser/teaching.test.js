import assert from "node:assert/strict";
import { test } from "node:test";
import { inBrowsers, textOf, untilState } from "./harness.js";
import { PHONE, fragmentOf, isInSight, painted, press, untilLink, untilText } from "./page-helpers.js";

const moving = async (page) => (await painted(page), page.$eval("[data-chart=objective] canvas:nth-of-type(2)", (canvas) => canvas.toDataURL()));

inBrowsers(
  "lessons and tours",
  (lab) => {
    test("a phase shows observed values as such, and never the end of its step", async () => {
      const page = await lab.open("view=lessons");
      await press(page, "[data-id=rm-nsga2-tour] button");
      await untilText(page, "[data-chart=objective] [aria-pressed=true]", "Observed");
      const pictures = [await moving(page)];
      for (let phase = 2; phase <= 5; phase++) {
        await page.click("#next-phase");
        pictures.push(await moving(page));
      }
      assert.ok(pictures[1] === pictures[0] && pictures[3] === pictures[2] && !pictures.slice(0, 4).includes(pictures[4]));
      assert.equal(await textOf(page, "[data-chart=objective] .segments [aria-pressed=true]"), "True");
    });

    test("the crowding phase tells of the ends, and an algorithm without phases says so", async () => {
      const page = await lab.open("view=lessons");
      await press(page, "[data-id=nsga2-tour] button");
      await press(page, "#phases li:nth-child(3) button");
      await untilText(page, "#phase-text", "always come first");
      await page.evaluate(() => window.evoscope.load("problem=sphere&algo=random&algo=rwbs&explain=1"));
      await untilText(page, "#phase-text", "has no explanation by phases");
      await page.select("#explained", "2");
      await page.waitForFunction(() => !document.getElementById("phase-text").textContent.includes("no explanation"));
    });

    test("a violation is said to be the recommended point's", async () => {
      const page = await lab.open("lesson=constraints&at=200");
      await untilText(page, "#scores", "recommends an infeasible point, with a violation of");
    });

    test("both stages of the lesson on single runs start", async () => {
      const page = await lab.open("lesson=one-run");
      await untilState(page, "done");
      await page.click("#lesson-stages button:nth-child(2)");
      await page.waitForFunction(() => document.querySelector("#compare-view progress")?.value > 0);
    });

    test("a lesson stays for another seed, and closes for another problem", async () => {
      const page = await lab.open("lesson=noise&speed=max");
      await untilState(page, "done");
      await page.click("#new-seed");
      assert.match(await fragmentOf(page), /lesson=noise/);
      await page.select("#problems .menu", "zdt3");
      await page.waitForSelector("#lesson[hidden]");
    });

    test("an embedded lesson keeps its caption in the next stage, also a comparison", async () => {
      const page = await lab.open("lesson=one-run&embed=1&caption=Week%203");
      await press(page, "#lesson-stages button:nth-child(2)");
      await untilLink(page, "runs=30");
      await painted(page);
      assert.ok((await textOf(page, "#caption")) === "Week 3" && (await isInSight(page, "#caption")));
    });

    test("on a phone a week is one tap away, and a lesson opens at its question", async () => {
      const page = await lab.open("view=lessons", PHONE);
      await press(page, "#week-index [aria-label^='Week 11']");
      assert.ok(await isInSight(page, "[data-id=weighted-sum]"));
      await press(page, "[data-id=many] button");
      await untilState(page, "running");
      await painted(page);
      assert.ok(await isInSight(page, "#lesson-question:focus"));
    });
  },
  ["chromium"],
);
