// Run by scripts/check-packages, which names the installed package's folder in EVOSCOPE_PACKAGE.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { commandLine, digestsOf, inBrowsers } from "../browser/harness.js";

const LINK = "problem=cec2005-f10,n:10&algo=de&budget=500";

inBrowsers("the npm package", (lab) => {
  test("runs from a static host, with its data and an own algorithm", async () => {
    const folder = process.env.EVOSCOPE_PACKAGE;
    const files = readdirSync(folder, { recursive: true }).filter((file) => statSync(join(folder, file)).isFile());
    for (const file of files) lab.site.pages.set(`/package/${file}`, readFileSync(join(folder, file)));
    lab.site.pages.set("/index.html", "<!doctype html><title>Host</title>");
    const page = await lab.open(`${lab.site.origin}/`);
    const json = await page.evaluate(async (link) => {
      const { run } = await import(`${location.origin}/package/index.js`);
      return JSON.stringify(await run(link, { algorithms: { corner: ({ evaluate, lower }) => evaluate(lower) } }));
    }, LINK);
    const result = JSON.parse(json);
    assert.equal(digestsOf(result)[0], digestsOf(commandLine("run", LINK))[0]);
    assert.deepEqual(result.runs[1].solutions[0].x, Array(10).fill(-5));
  });

  test("runs under Vite's dev server", async () => {
    const root = join(process.env.EVOSCOPE_PACKAGE, "../..");
    const link = "problem=zdt1&algo=nsga2&budget=500";
    const script = `import { run } from "evoscope"; window.result = JSON.stringify(await run("${link}"));`;
    writeFileSync(join(root, "index.html"), `<!doctype html><script type="module">${script}</script>`);
    const { createServer } = await import(pathToFileURL(join(root, "node_modules/vite/dist/node/index.js")));
    const server = await (await createServer({ root, logLevel: "error", server: { host: "127.0.0.1", port: 0 } })).listen();
    try {
      const page = await lab.open(server.resolvedUrls.local[0]);
      const result = await (await page.waitForFunction(() => window.result)).jsonValue();
      assert.deepEqual(digestsOf(JSON.parse(result)), digestsOf(commandLine("run", link)));
    } finally {
      await server.close();
    }
  });
});
