import assert from "node:assert/strict";
import { test } from "node:test";
import { inBrowsers, stateOf, textOf, untilState } from "./harness.js";
import { PHONE, painted, untilText } from "./page-helpers.js";

const RACE = "problem=zdt1,n:5&algo=nsga2&budget=2000&speed=max";
const COMPARISON = "problem=zdt1,n:5&algo=nsga2,pop:20&algo=random&budget=400&runs=3&autoplay=1";

/** The axes, the grid and what stands still. */
const picture = async (page, plot) => (await painted(page), plot.$eval("canvas", (canvas) => canvas.toDataURL()));
const scrolled = (page) => page.$eval("main", (main) => main.scrollTop);
const untilScrolled = (page, from) => page.waitForFunction((top) => document.querySelector("main").scrollTop !== top, {}, from);

async function middleOf(plot) {
  await plot.evaluate((element) => element.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await plot.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Each action must give a picture that was not there before, and the key 0 the first again. */
async function changesAndReturns(page, plot, actions) {
  const seen = [await picture(page, plot)];
  for (const [step, act] of actions.entries()) {
    await act();
    const next = await picture(page, plot);
    assert.ok(!seen.includes(next), `step ${step} changed nothing in ${await plot.evaluate((element) => element.ariaLabel)}`);
    seen.push(next);
  }
  await plot.press("0");
  assert.ok((await picture(page, plot)) === seen[0]);
}

/** The share of a canvas's width that has ink of the first algorithm's colour. */
const spread = (plot) =>
  plot.$eval("canvas:nth-of-type(2)", (canvas) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const columns = new Set();
    for (let at = 0; at < data.length; at += 4) if (data[at + 3] > 150 && data[at] < 20 && data[at + 2] > 150) columns.add((at / 4) % width);
    return columns.size / width;
  });

inBrowsers(
  "charts",
  (lab) => {
    const open = async (fragment, viewport) => {
      const page = await lab.open(fragment, viewport);
      await untilState(page, "done");
      await painted(page);
      return page;
    };

    test("every chart of a run and a comparison zooms and pans by mouse and by keyboard", async () => {
      for (const link of [RACE, "problem=dtlz2,m:5&algo=nsga2&budget=300&speed=max&charts=objective", COMPARISON]) {
        const page = await open(link);
        const plots = await page.$$(".view:not([hidden]) .plot");
        assert.ok(plots.length > 0);
        for (const plot of plots) {
          const [x, y] = await middleOf(plot);
          const wheel = async () => {
            await page.mouse.move(x + 20, y);
            await page.keyboard.down("Control");
            await page.mouse.wheel({ deltaY: -100 });
            await page.keyboard.up("Control");
            await page.waitForSelector(".plot[data-zoomed]");
          };
          const drag = async () => {
            await page.mouse.down();
            await page.mouse.move(x + 45, y + 25, { steps: 2 });
            await page.mouse.up();
          };
          await changesAndReturns(page, plot, [wheel, drag, () => plot.press("+"), () => plot.press("ArrowUp")]);
        }
      }
    });

    test("two fingers zoom, while one finger, the wheel and the arrow keys scroll the page", async () => {
      const page = await open(RACE, PHONE);
      const [plot, session] = [await page.$(".plot"), await page.createCDPSession()];
      const touch = async (...moments) => {
        for (const [index, fingers] of moments.entries()) {
          const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
          await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
        }
        await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      };
      const [x, y] = await middleOf(plot);
      const pinch = () => touch(...[20, 45, 70].map((gap) => [[x - gap, y], [x + gap, y]]));
      const slide = () => touch(...[0, 20, 40].map((way) => [[x - 20, y + way], [x + 20, y + way]]));
      await changesAndReturns(page, plot, [pinch, slide]);
      const swipe = () => touch(...[0, 20, 40, 40, 40].map((way) => [[x, y - way]]));
      const wheel = () => page.mouse.move(x, y).then(() => page.mouse.wheel({ deltaY: 30 }));
      for (const scroll of [() => plot.press("ArrowDown"), wheel, swipe]) {
        const before = await scrolled(page);
        await scroll();
        await untilScrolled(page, before);
      }
      assert.equal(await page.$(".plot[data-zoomed]"), null);
    });

    test("Front spreads out a front that was one dot", async () => {
      for (const problem of ["dtlz1,m:2", "dtlz1"]) {
        const page = await open(`problem=${problem},n:4&algo=nsga2&algo=random&budget=15000&speed=max&charts=objective`);
        const plot = await page.$(".plot");
        const before = await spread(plot);
        await plot.hover();
        await page.click("[aria-label='Zoom to the front']");
        await painted(page);
        assert.ok((await spread(plot)) > Math.max(0.15, 2 * before), problem);
      }
    });

    test("a resting pointer shows a solution while the run plays, also between parallel axes", async () => {
      const page = await lab.open("problem=dtlz2,m:5&algo=nsga2&budget=100000&speed=0.3&charts=objective");
      await untilState(page, "running");
      const { x, y, width, height } = await (await page.waitForSelector(".plot")).boundingBox();
      await page.mouse.move(x + 0.4 * width, y + 0.75 * height);
      await untilText(page, ".tip:not([hidden])", "f5");
      const first = await textOf(page, ".tip");
      await page.waitForFunction((text) => ![text, undefined].includes(document.querySelector(".tip:not([hidden])")?.textContent), {}, first);
      assert.equal(await stateOf(page), "running");
    });

    test("a curve that is missing says why, and the ideal point has a marker of its own", async () => {
      const page = await open("problem=zdt1,n:2&noise=0.1&algo=moead&algo=rm-nsga2&budget=900&speed=max");
      assert.match(await textOf(page, "[data-chart=gap] .note"), /RM-NSGA-II has no value, since it recommends points that it has not evaluated/);
      // A star reaches further along its middle row than a round marker of the same size, and is thinner beside it.
      const [middle, beside] = await page.$eval("[data-chart=objective] .legend li:last-child canvas", (canvas) =>
        [18, 26].map((row) => canvas.getContext("2d").getImageData(0, row, canvas.width, 1).data.filter((value, at) => at % 4 === 3 && value > 128).length));
      assert.ok(middle > 3 * beside && beside > 0, `${middle} and ${beside}`);
    });
  },
  ["chromium"],
);
