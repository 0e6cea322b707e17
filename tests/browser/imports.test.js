// Other tools' files on the page, and verdicts that have grounds.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { LINK, drop, folderWith, openCounted, reload, tableOf, untilColumns } from "./comparisons.js";
import { commandLine, fill, inBrowsers, textOf, untilState, violations } from "./harness.js";

const OWN = ["NSGA-II pop:12", "Random search"];
const RUNS = [1, 2, 3, 4];
const choice = (name) => `[aria-label="How to compare"] [name=${name}]`;
const answer = (key) => `.imports [name="${key}"]`;
const untilText = (page, selector, text) => page.waitForFunction((where, wanted) => document.querySelector(where)?.textContent.includes(wanted), { polling: 25 }, selector, text);
/** The titles of the charts whose legend has this name. */
const chartsWith = (page, name) => page.$$eval(".report .chart", (charts, name) => charts.filter((chart) => chart.querySelector(".legend").textContent.includes(name)).map((chart) => chart.querySelector("h3").textContent), name);

/** NSGA-II's own fronts, as another program would have saved them. */
function ownFronts() {
  const runs = commandLine("run", LINK).runs.filter((run) => run.algorithm.startsWith("nsga2"));
  return Object.fromEntries(runs.map((run) => [`Mine/${run.problem.split(",")[0].toUpperCase()}/run${run.seed}.csv`, run.solutions.map(({ f }) => `${f}\n`).join("")]));
}

inBrowsers(
  "imports and verdicts",
  (lab) => {
    const open = (more = "") => openCounted(lab, `${LINK}&autoplay=1${more}`);

    test("a comparison opens with who won, then the table, then the options", async () => {
      const page = await lab.open("problem=zdt1,n:4&algo=random&algo=nsga2,pop:12&budget=600&runs=5&autoplay=1");
      await untilState(page, "done");
      assert.match(await textOf(page, ".headline"), /^NSGA-II/);
      const tops = await Promise.all([".headline", ".table-card", choice("metric"), ".chart"].map((part) => page.$eval(`.report ${part}`, (found) => found.getBoundingClientRect().top)));
      assert.deepEqual(tops, tops.toSorted((a, b) => a - b));
    });

    test("a table with a column for each algorithm is read as one", async () => {
      const page = await open();
      await drop(page, "results-wide.csv", `problem,run,Good,Poor\n${RUNS.map((run) => `ZDT1,${run},0.01${run},0.05${run}\n`).join("")}`);
      await untilColumns(page, [...OWN, "Good", "Poor"]);
      assert.deepEqual((await tableOf(page))[1].slice(3).map((cell) => cell.split(" ")[0]), ["0.01250", "0.05250"]);
    });

    test("a front belongs to one problem, which the user can choose", async () => {
      const page = await open();
      await drop(page, "front.csv", "0,1\n0.25,0.5\n1,0\n");
      await page.waitForSelector(".legend ::-p-text(front.csv)");
      assert.match(String(await chartsWith(page, "front.csv")), /^[^,]*ZDT1[^,]*$/);
      await page.select(answer("problem"), "zdt2,n:4");
      await untilState(page, "done");
      assert.match(String(await chartsWith(page, "front.csv")), /^[^,]*ZDT2[^,]*$/);
      await drop(page, "cube.csv", "0,1,0\n1,0,0\n0,0,1\n");
      await untilText(page, "#notice", "3 objectives");
    });

    test("the user picks the columns of a file that cannot be guessed, and that outlasts a reload", async () => {
      const page = await open();
      await drop(page, "log.csv", `aufgabe,verfahren,lauf,dauer,abstand\n${RUNS.map((run) => `zdt2,Meins,${run},${run}00,0.${run}\n`).join("")}`);
      await page.waitForSelector(".imports .fault");
      assert.deepEqual(await violations(page), []);
      for (const [column, role] of Object.entries({ aufgabe: "problem", verfahren: "algorithm", lauf: "run", abstand: "value", dauer: "unused" })) {
        await page.select(answer(`column:${column}`), role);
        await untilState(page, "done");
      }
      await page.select(answer("metric"), "igd");
      await untilState(page, "done");
      await reload(page);
      await untilColumns(page, [...OWN, "Meins"]);
      assert.match((await tableOf(page))[2][3], /^0\.2500/);
    });

    for (const [first, then] of [["igd", "hv"], ["hv", "igd"]]) {
      test(`unnamed values that came as ${first} are not ranked as ${then}, also after a reload`, async () => {
        const page = await open(first === "hv" ? "&metric=hv" : "");
        await drop(page, "theirs.csv", `problem,algorithm,run,value\n${RUNS.map((run) => `zdt1,Theirs,${run},0.0${run}\n`).join("")}`);
        await untilColumns(page, [...OWN, "Theirs"]);
        assert.match((await tableOf(page))[1][3], /^0\.02500/);
        await page.select(choice("metric"), then);
        await reload(page);
        assert.doesNotMatch(String(await tableOf(page)), /0\.02500/);
      });
    }

    test("a hypervolume that was not computed does not lose", async () => {
      const page = await lab.open("problem=wfg4,m:10&algo=random,pop:20&algo=nsga2&runs=4&budget=5000&metric=hv&autoplay=1");
      await untilState(page, "done");
      const [, [, , nsga2]] = await tableOf(page);
      assert.ok(/^\d/.test(nsga2) || !nsga2.includes("−"), nsga2);
      assert.ok(/^\d/.test(nsga2) || !/^Random search (is|wins|beats)/.test(await textOf(page, ".headline")));
    });

    test("Add a noise level adds a new one", async () => {
      const page = await openCounted(lab, "problem=sphere,n:2&noise=0.1&algo=random&budget=5&runs=2", "paused");
      for (const count of [2, 3]) {
        await page.select("#noises .adder", "gaussian");
        await page.waitForFunction((cards) => document.querySelectorAll("#noises .card").length === cards, {}, count);
      }
      assert.deepEqual(new URLSearchParams(page.url()).getAll("noise"), ["0.1", "0.2", "0.5"]);
    });

    test("a whole suite is one choice, and one field sets a parameter of all its problems", async () => {
      const page = await openCounted(lab, "problem=zdt1&algo=random&budget=5&runs=2", "paused");
      await page.select("#suites select", "wfg");
      await page.waitForSelector("[name=suite-wfg]");
      await fill(page, "[name=suite-wfg]", "m:4");
      await page.select("#suites select", "zdt");
      await page.waitForFunction(() => document.querySelector("#compare-view progress").max === 28);
      assert.match(page.url(), /&suite=wfg,m:4&suite=zdt&/);
    });

    test("a mistyped target is named beside its field, and the other choices stand", async () => {
      const page = await open("&metric=hv&summary=mean");
      await fill(page, choice("target"), "0,25");
      await page.waitForSelector(`${choice("target")}[aria-invalid=true]`);
      assert.match(await textOf(page, "#choice-faults"), /"0,25"/);
      assert.match(await textOf(page, ".table-card h3"), /^Hypervolume: mean/);
    });

    test("a dropped folder names its missing, empty and wrongly sized files, keeps the rest, and can be corrected", async (context) => {
      const { "Mine/ZDT1/run3.csv": stray, ...fronts } = ownFronts();
      const folder = folderWith(context, { ...fronts, "Mine/third.csv": stray, "Mine/ZDT2/run5.csv": "", "Mine/ZDT2/run6.csv": "0,1,2\n2,1,0\n" });
      const page = await open();
      const session = await page.createCDPSession();
      const data = { items: [], files: [join(folder, "Mine")], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 700, y: 300, data });
      await untilColumns(page, [...OWN, "Mine"]);
      const remarks = await textOf(page, ".imports .remarks");
      for (const named of [/third\.csv is left out/, /run5\.csv is left out/, /run6\.csv is left out/, /run 3/]) assert.match(remarks, named);
      await page.click(".imports summary");
      assert.equal(await page.$eval(answer("problem:Mine/ZDT2/run1.csv"), (field) => field.placeholder), "zdt2,n:4");
      for (const [field, text] of [["algorithm", "Mine"], ["problem", "zdt1"], ["run", "3"]]) {
        await fill(page, answer(`${field}:Mine/third.csv`), text);
        await untilState(page, "done");
      }
      await untilText(page, ".import-head", "8 runs of Mine on 2 problems");
      await reload(page);
      for (const row of (await tableOf(page)).slice(1, 3)) assert.equal(row[3].replace(/[=?]$/, ""), row[1]);
      await page.setViewport({ width: 360, height: 740 });
      await page.click(".imports summary");
      assert.deepEqual([await violations(page), await page.$eval("main", (main) => main.scrollWidth - main.clientWidth)], [[], 0]);
    });

    test("a ZIP of fronts joins the table", async (context) => {
      const folder = folderWith(context, ownFronts());
      execFileSync("python3", ["-m", "zipfile", "-c", "fronts.zip", "Mine"], { cwd: folder });
      const page = await open();
      await (await page.$("#compare-view input[multiple]")).uploadFile(join(folder, "fronts.zip"));
      await untilColumns(page, [...OWN, "Mine"]);
      for (const row of (await tableOf(page)).slice(1, 3)) assert.equal(row[3].replace(/[=?]$/, ""), row[1]);
    });
  },
  ["chromium"],
);
