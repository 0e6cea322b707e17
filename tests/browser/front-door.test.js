import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { DIST, inBrowsers, textOf, untilState, violations } from "./harness.js";
import { PHONE, fragmentOf, isInSight, openUntil, painted, press, untilLink, untilText, untilValue } from "./page-helpers.js";

const LANDSCAPE = "problem=rastrigin,n:2&algo=de&algo=pso&budget=300&speed=max";
const sliderOf = (key) => `.dial:has([name=${key}]) [type=range]`;
const shownCards = (page) => page.$$eval("#picker li:not([hidden])", (cards) => cards.map((card) => card.dataset.id));

/** How many colours a canvas holds. */
const colours = (page, selector) =>
  page.$eval(selector, (canvas) => new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size);

/** What axe finds in the light theme and in the dark one. */
async function violationsInBothThemes(page) {
  const found = [];
  for (const value of ["dark", "light"]) {
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
    await page.waitForSelector(`html[data-theme=${value}]`);
    await painted(page);
    found.push(...(await violations(page)));
  }
  return found;
}

test("every link to the manual, and within it, leads to a page and a heading", () => {
  const pages = readdirSync(join(DIST, "manual"), { recursive: true }).filter((name) => name.endsWith(".html"));
  assert.ok(pages.length > 15);
  const broken = ["index.html", ...pages.map((name) => join("manual", name))].flatMap((name) => {
    const links = [...readFileSync(join(DIST, name), "utf8").matchAll(/<(?:a|img|button) [^>]*?(?:href|src|data-manual)="([^":#]*)(?:#([^"]*))?"/g)];
    const isBroken = ([, path, anchor]) => {
      const target = path ? join(DIST, dirname(name), path) : join(DIST, name);
      return !existsSync(target) || (anchor && !readFileSync(target, "utf8").includes(`id="${decodeURIComponent(anchor)}"`));
    };
    return links.filter(isBroken).map(([link]) => `${name}: ${link}`);
  });
  assert.deepEqual(broken, []);
});

inBrowsers(
  "the front door",
  (lab) => {
    const open = (fragment, viewport) => openUntil(lab, fragment, "done", viewport);

    test("the bare address welcomes, maps decision space, and leads to a problem of one's own", async () => {
      const page = await lab.open(lab.site.url);
      await untilState(page, "running");
      await page.click("#play");
      await untilText(page, "[data-chart=decision] .note", "Lighter");
      const curve = await (await page.$("[data-chart=igd] .plot")).boundingBox();
      assert.ok(curve.height >= 130 && curve.y + curve.height <= 800, JSON.stringify(curve));
      assert.deepEqual(await violationsInBothThemes(page), []);
      await page.reload();
      await press(page, "#way-solve");
      await page.waitForSelector("#formula", { visible: true });
      assert.equal(await page.$("[data-welcome]"), null);
    });

    test("the gallery draws problems, finds them by keyboard, and adds an algorithm from its card", async () => {
      const page = await open(LANDSCAPE);
      await page.click("#problems .browse");
      await page.waitForSelector("#picker [data-id=rastrigin][data-drawn]");
      assert.ok((await colours(page, "#picker [data-id=rastrigin] canvas")) > 10);
      await page.keyboard.type("five pieces");
      await untilText(page, "#picker-count", "1 problem");
      await painted(page);
      assert.deepEqual(await shownCards(page), ["zdt3"]);
      assert.deepEqual(await violationsInBothThemes(page), []);
      await page.keyboard.press("Enter");
      await untilLink(page, "problem=zdt3");
      await untilState(page, "done");

      await page.click("#algorithms .adding .browse");
      await page.waitForSelector("#picker[open] [data-id=pso] :disabled");
      assert.match(await textOf(page, "#picker [data-id=pso]"), /one objective only/);
      await page.click("#picker [data-id=spea2] button", { count: 2 });
      await untilLink(page, "algo=spea2");
      assert.equal((await fragmentOf(page)).match(/spea2/g).length, 1);
    });

    test("on a phone the chart stays in view while a slider moves, which is one step of the history", async () => {
      const page = await open(LANDSCAPE, PHONE);
      await page.click("#open-drawer");
      const slider = await page.waitForSelector(sliderOf("f"), { visible: true });
      await slider.scrollIntoView();
      const { x, y, width, height } = await slider.boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width, y + height / 2, { steps: 3 });
      await untilLink(page, "algo=de,f:2&");
      const [chart, drawer] = await Promise.all([".plot", "#setup"].map(async (selector) => (await page.$(selector)).boundingBox()));
      assert.ok(chart.y >= 0 && chart.y + chart.height <= drawer.y && chart.height > 120);
      await page.mouse.up();
      await page.evaluate(() => history.back());
      await untilLink(page, "algo=de&");
    });

    test("each algorithm gets a panel, and Share offers any parameter as a slider", async () => {
      const page = await open(LANDSCAPE);
      await page.click("button.panels");
      await untilText(page, "[data-chart=panel-2] h2", "Particle swarm");
      await page.click("#open-share");
      await press(page, "#share-parameters summary");
      await page.click('#choose-parameters [value="pso.inertia"]');
      await page.waitForSelector('#preview[data-link*="pso.inertia"]');
      const embed = await open(await page.$eval("#preview", (preview) => preview.dataset.link));
      await embed.focus(`#embed-controls ${sliderOf("inertia")}`);
      await embed.keyboard.press("Home");
      await untilValue(embed, "#embed-controls [name=inertia]", "0");
      await untilLink(embed, "algo=de&algo=pso,inertia:0&");
      assert.ok(await isInSight(embed, "[data-chart=panel-2] .plot"));
    });

    test("Share offers the editing of towns only for a tour, and names its chart", async () => {
      for (const [fragment, expected] of [[LANDSCAPE, []], ["problem=tsp,n:5&algo=sa&budget=50&speed=max", ["Tour", "Edit towns"]]]) {
        const page = await open(fragment);
        await page.click("#open-share");
        await page.waitForSelector("#choose-controls input");
        assert.deepEqual(await page.$$eval("#share .choice:has([value=tour], [value=towns])", (all) => all.map((label) => label.textContent)), expected);
      }
    });

    test("the manual is clean under axe on a phone", async () => {
      assert.deepEqual(await violationsInBothThemes(await lab.open(`${lab.site.url}manual/playground.html`, PHONE)), []);
    });
  },
  ["chromium"],
);
