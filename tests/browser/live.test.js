import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { commandLine, digestsOf, downloadBy, fill, inBrowsers, resultOf, stateOf, textOf, untilState } from "./harness.js";

const RACE = "problem=zdt1,n:5&noise=0.1&algo=nsga2&algo=rm-nsga2&budget=6000";

const position = async (page) => Number((await textOf(page, "#progress")).split(" ")[0].replaceAll(",", ""));
const untilPosition = (page, shown) => page.waitForFunction((text) => document.getElementById("progress").textContent.startsWith(`${text} /`), {}, shown);
const fragmentOf = (page) => page.evaluate(() => location.hash.slice(1));

/** How far to the right the moving canvas of a chart has ink. */
const inkReach = (page, chart) =>
  page.$eval(`[data-chart=${chart}] .plot canvas:nth-of-type(2)`, (canvas) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let reach = 0;
    for (let pixel = 0; pixel < data.length / 4; pixel++) if (data[4 * pixel + 3] > 200) reach = Math.max(reach, pixel % width);
    return reach;
  });

inBrowsers("the live view", (lab) => {
  test("opens on a race whose curves grow", async () => {
    const page = await lab.open(lab.site.url);
    await untilState(page, "running");
    assert.match(await fragmentOf(page), /^v=1&check=\w+&engine=\d+&problem=winding&noise=0.1&algo=nsga2&algo=rtea/);
    const early = await inkReach(page, "igd");
    await page.waitForFunction(() => document.getElementById("timeline").value > 250);
    assert.equal(await stateOf(page), "running");
    assert.ok((await inkReach(page, "igd")) > early + 10);
    assert.deepEqual(lab.site.requests.filter((path) => !path.startsWith("/some/lab/")), []);
  });

  test("steps, seeks, restarts and plays to the command line's result", async () => {
    const page = await lab.open(`${RACE}&autoplay=0`);
    await untilState(page, "paused");
    await page.click("#step");
    await untilPosition(page, "200");
    await page.focus("#timeline");
    await page.keyboard.press("End");
    await untilState(page, "done");
    await page.keyboard.press("Home");
    await untilPosition(page, "100");
    await page.click("#restart");
    await untilState(page, "running");
    await page.click("#play");
    await untilState(page, "paused");
    await page.select("#speed", "max");
    await page.click("#play");
    assert.deepEqual(await resultOf(page), commandLine("run", RACE));
  });

  test("writes every control to the link, which reloads to the same digest", async () => {
    const page = await lab.open(`${RACE}&speed=max`);
    await untilState(page, "done");
    await page.select("#problems .menu", "zdt3");
    await page.waitForFunction(() => document.querySelector("#problems .idea").textContent.includes("five"));
    await untilState(page, "done");
    await fill(page, "#noises input[name=noise]", "0.05");
    await page.click("#algorithms summary");
    await fill(page, "#algorithms input[name=pop]", "31");
    await page.select("#algorithms .adder", "random");
    await fill(page, "input[name=budget]:not(.card *)", "3000");
    await page.click("#new-seed");
    const [fragment, result] = [await fragmentOf(page), await resultOf(page)];
    assert.match(fragment, /problem=zdt3,n:5&noise=0.05&algo=nsga2,pop:31&algo=rm-nsga2&algo=random&budget=3000&seed=(?!1&)/);
    await page.reload();
    assert.deepEqual(digestsOf(await resultOf(page)), digestsOf(result));
    assert.deepEqual(digestsOf(commandLine("run", fragment)), digestsOf(result));
    await page.evaluate(() => history.back());
    await page.waitForFunction(() => document.querySelector("input[name=seed]").value === "1");
  });

  test("a control takes effect during a very long run", async () => {
    const page = await lab.open("problem=zdt1&algo=nsga2&budget=1000000000&speed=max");
    await untilState(page, "running");
    await fill(page, "input[name=budget]:not(.card *)", "500");
    assert.equal((await resultOf(page)).runs[0].evaluations, 500);
    assert.equal(await position(page), 500);
  });

  test("a faulty link says what is wrong, and its right parts still run", async () => {
    const page = await lab.open("problem=zdt1,n:4&algo=nsga2&algo=nsgaa2&budget=300&speed=max");
    await untilState(page, "error");
    assert.match(await textOf(page, "[role=alert]"), /"nsgaa2".*"nsga2"/);
    await assert.rejects(page.evaluate(() => window.evoscope.result()), /nsgaa2/);
    await page.click("#repair-link");
    assert.equal((await resultOf(page)).experiment, "v=1&problem=zdt1,n:4&algo=nsga2&budget=300&seed=1");
    await page.evaluate(() => (location.hash = location.hash.replace(/0&seed.*/, "")));
    await untilState(page, "error");
    assert.match(await textOf(page, "[role=alert]"), /cut short/);
  });

  test("every algorithm gives the command line's digest", async () => {
    const algorithms = commandLine("list").algorithms.filter(({ id }) => id !== "custom");
    const cases = [
      ["problem=dtlz2&noise=0.1", ({ several_objectives }) => several_objectives],
      ["problem=mf1", ({ several_objectives }) => several_objectives],
      ["problem=cec2005-f18,n:10", ({ one_objective }) => one_objective],
      ["problem=sf2,n:10,shift:3", ({ one_objective }) => one_objective],
      ["problem=pressure-vessel&noise=0.1", ({ one_objective, discrete }) => one_objective && discrete],
    ].map(([problem, suits]) => [problem, algorithms.filter(({ id, abilities }) => suits(abilities) && !/lasso|half|^gp$/.test(id))]);
    cases.push(["problem=sparse-regression", algorithms.filter(({ id }) => /lasso|half/.test(id))]);
    cases.push(["problem=symbolic-regression", algorithms.filter(({ id }) => id === "gp")]);
    const quick = JSON.parse(readFileSync(new URL("../quick-settings.json", import.meta.url), "utf8"));
    const spec = (id) => id + (quick[id] ?? "");
    assert.equal(new Set(cases.flatMap(([, chosen]) => chosen)).size, algorithms.length);
    for (const [problem, chosen] of cases) {
      for (let first = 0; first < chosen.length; first += 12) {
        const link = `${problem}&budget=3000${chosen.slice(first, first + 12).map(({ id }) => `&algo=${spec(id)}`).join("")}`;
        assert.deepEqual(digestsOf(await resultOf(await lab.open(`${link}&speed=max`))), digestsOf(commandLine("run", link)));
      }
    }
  });

  test("every problem and noise model gives the command line's digest", async () => {
    const { problems, noises } = commandLine("list");
    const sized = ({ id }) => (id.startsWith("cec2005") ? `${id},n:10` : id);
    const everyProblem = problems.filter(({ id }) => id !== "formula").map((problem) => `problem=${sized(problem)}&`);
    const lots = Array.from({ length: Math.ceil(everyProblem.length / 30) }, (_, lot) => everyProblem.slice(30 * lot, 30 * lot + 30).join(""));
    for (const part of [...lots, `problem=zdt1&${noises.map(({ id }) => `noise=${id}&`).join("")}`]) {
      const link = `${part}algo=random,pop:20&budget=100`;
      assert.deepEqual(digestsOf(await resultOf(await lab.open(link))), digestsOf(commandLine("run", link)));
    }
  });
});

inBrowsers(
  "the live view's edges",
  (lab) => {
    test("a worker that dies is reported and restarted", async () => {
      const page = await lab.open(`${RACE}&speed=2`);
      await untilState(page, "running");
      await page.workers()[0].evaluate(() => {
        const post = self.postMessage;
        self.postMessage = (message) => (typeof message === "string" ? post(message) : self.crash());
      });
      await page.waitForFunction(() => document.getElementById("notice-text").textContent.includes("restarted"));
      assert.deepEqual(digestsOf(await resultOf(page)), digestsOf(commandLine("run", RACE)));
    });

    test("where history, storage and the clipboard throw, it still runs and shows the link as text", async () => {
      const page = await lab.blank();
      await page.evaluateOnNewDocument(() => {
        const refuse = () => {
          throw new DOMException("refused", "SecurityError");
        };
        Object.assign(history, { pushState: refuse, replaceState: refuse });
        for (const name of ["localStorage", "indexedDB"]) Object.defineProperty(window, name, { get: refuse });
        navigator.clipboard.writeText = refuse;
      });
      await page.goto(`${lab.site.url}#${RACE}&speed=max`);
      await untilState(page, "done");
      await fill(page, "[name=seed]", "2");
      assert.deepEqual(digestsOf(await resultOf(page)), digestsOf(commandLine("run", `${RACE}&seed=2`)));
      await page.click("#copy-link");
      await page.waitForSelector("#text-dialog[open]");
      assert.match(await page.$eval("#text-body", (field) => field.value), /seed=2/);
    });

    test("a browser without WebAssembly gets a sentence", async () => {
      const page = await lab.blank();
      await page.evaluateOnNewDocument(() => delete window.WebAssembly);
      await page.goto(lab.site.url);
      await untilState(page, "error");
      assert.match(await textOf(page, "[role=alert]"), /needs WebAssembly/);
    });

    test("a damaged data file gives a message, never other numbers", async () => {
      lab.site.pages.set("/some/lab/data/cec2005/d50-f9.bin", "<h1>Please sign in</h1>");
      const page = await lab.open("problem=cec2005-f9,n:50&algo=de");
      await untilState(page, "error");
      assert.match(await textOf(page, "[role=alert]"), /d50-f9/);
    });

    test("the picker says why an algorithm cannot take the problem", async () => {
      const page = await lab.open("problem=gear-train&algo=de&autoplay=0");
      await untilState(page, "paused");
      assert.equal(await textOf(page, "#algorithms .menu option[value=nsga2]:disabled"), "NSGA-II: needs two or more objectives");
    });

    test("a solution can be pointed at, picked, sorted and downloaded", async () => {
      const page = await lab.open("problem=zdt1,n:2&algo=nsga2,label:%3Dsum(1)&budget=3000&speed=max");
      await untilState(page, "done");
      const box = await (await page.$("[data-chart=objective] .plot")).boundingBox();
      for (let x = 60; x < box.width && !(await page.$(".tip:not([hidden])")); x += 10) {
        await page.mouse.move(box.x + x, box.y + box.height / 2);
        await page.evaluate(() => new Promise(requestAnimationFrame));
      }
      assert.match(await textOf(page, ".tip:not([hidden])"), /f1.*f2.*x1.*x2/);
      await page.mouse.down();
      await page.mouse.up();
      await page.click("#data summary");
      await (await page.waitForSelector("#solutions th:nth-child(3) button")).click();
      await page.waitForSelector("#solutions th[aria-sort=ascending]");
      assert.equal((await downloadBy(page, "#save-picked")).text.trim().split("\n").length, 2);
      const [header, ...rows] = (await downloadBy(page, "#save-solutions")).text.trim().split("\n").map((line) => line.split(","));
      assert.deepEqual([header.slice(0, 5), rows[0][0]], [["algorithm", "f1", "f2", "x1", "x2"], "'=sum(1)"]);
      const expected = (await resultOf(page)).runs[0].solutions.map(({ f }) => f[1]).sort((a, b) => a - b);
      assert.deepEqual(rows.map((row) => Number(row[2])), expected);
    });
  },
  ["chromium"],
);
