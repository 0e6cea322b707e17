// The service worker. It keeps one whole build, so that the site works when the network or the server does not.
// scripts/assemble.py puts BUILD and FILES in front of it.

{
  const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
  const { scope } = worker.registration;
  // Releases under other paths of the same host have caches of their own.
  const prefix = `evoscope ${scope} `;
  const cacheName = prefix + BUILD;
  const PAGE = `${scope}index.html`;
  const ELEMENT = `${scope}evo-scope.js`;
  /** How long a server may stay silent before the kept page is shown. */
  const PATIENCE_MS = 4000;

  /** Oldest first. */
  const cacheNames = async () => (await caches.keys()).filter((name) => name.startsWith(prefix));

  /** Looks in earlier builds too, whose tabs may still be open. @param {RequestInfo} request */
  const kept = async (request) => {
    for (const name of [cacheName, ...(await cacheNames())]) {
      const response = await caches.match(request, { cacheName: name, ignoreVary: true });
      if (response) return response;
    }
    return undefined;
  };

  /** @param {string} address @param {RequestInit} options */
  const fetchOk = async (address, options) => {
    const response = await fetch(address, options);
    if (!response.ok) throw new Error(`${address} gave HTTP ${response.status}`);
    return response;
  };

  /** @param {string} page */
  const isThisBuild = (page) => page.includes(`data-build="${BUILD}"`);

  /** The browser's cache may hold an older page, so this asks the server. */
  const fetchPage = async () => {
    const page = await (await fetchOk(PAGE, { cache: "no-cache" })).text();
    if (!isThisBuild(page) || !page.includes("</html>")) throw new Error("the server has another build's page");
    return new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } });
  };

  /** What the page has just loaded comes from the browser's cache. @param {string} address @param {string} integrity */
  const fetchFile = (address, integrity) =>
    fetchOk(address, { integrity, cache: "force-cache" }).catch(() => fetchOk(address, { integrity, cache: "reload" }));

  /** Stores all of this build or nothing. After a failure the earlier build stays, and the next visit tries again. */
  const install = async () => {
    /** @type {Map<string, Response>} */
    const responses = new Map([[PAGE, await fetchPage()]]);
    // One at a time, which leaves most of the network to the page.
    for (const [address, integrity] of Object.entries(FILES)) responses.set(address, await fetchFile(address, integrity));
    responses.set(ELEMENT, await fetchOk(ELEMENT, { cache: "no-cache" }));
    const cache = await caches.open(cacheName);
    await Promise.all([...responses].map(([address, response]) => cache.put(address, response)));
    await worker.skipWaiting();
  };

  const activate = async () => {
    const earlier = (await cacheNames()).filter((name) => name !== cacheName);
    // The last one stays, for tabs that were opened before this deployment.
    await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
    await worker.clients.claim();
  };

  /** Whether a page can be shown: it is not cut short, and the server has its programs. @param {string} page */
  const isWhole = async (page) => {
    if (!page.includes("data-build=")) return true;
    if (!page.includes("</html>")) return false;
    const programs = isThisBuild(page) ? [] : (page.match(/\w+-[0-9a-f]{12}\.(wasm|js)/g) ?? []);
    const answers = await Promise.all(programs.map((address) => fetch(address, { method: "HEAD", cache: "no-store" })));
    return answers.every((answer) => answer.ok);
  };

  /** For addresses that outlive a build, the server comes first. @param {Request} request @param {string} address */
  const newest = async (request, address) => {
    const fetched = fetch(request, { cache: "no-cache" });
    const usable = fetched.then(async (response) => response.status < 500 && response.status !== 429 && isWhole(await response.clone().text()));
    const silence = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, false));
    return (await Promise.race([usable.catch(() => false), silence])) ? fetched : ((await kept(address)) ?? fetched);
  };

  worker.addEventListener("install", (event) => event.waitUntil(install()));
  worker.addEventListener("activate", (event) => event.waitUntil(activate()));
  worker.addEventListener("fetch", (event) => {
    const { request } = event;
    if (request.method !== "GET" || !request.url.startsWith(scope)) return;
    const [address] = request.url.split(/[?#]/);
    if (address === scope || address === PAGE) event.respondWith(newest(request, PAGE));
    else if (address === ELEMENT) event.respondWith(newest(request, ELEMENT));
    else if (request.mode !== "navigate") event.respondWith(kept(request).then((response) => response ?? fetch(request)));
  });
}
