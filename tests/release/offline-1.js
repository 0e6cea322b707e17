// The service worker of release 1, which its visitors have installed. Its build put the two constants in front.
const BUILD = "release1";
const FIRST_FILES = ["./", "index.html", "page.wasm?release1"];

{
  const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
  // Releases under other paths of the same host have caches of their own.
  const prefix = `evoscope ${scope.registration.scope} `;
  const cacheName = prefix + BUILD;

  scope.addEventListener("install", (event) => {
    event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(FIRST_FILES)).then(() => scope.skipWaiting()));
  });

  scope.addEventListener("activate", (event) => {
    const isOutdated = (/** @type {string} */ name) => name.startsWith(prefix) && name !== cacheName;
    const dropOutdated = async () => Promise.all((await caches.keys()).filter(isOutdated).map((name) => caches.delete(name)));
    event.waitUntil(dropOutdated().then(() => scope.clients.claim()));
  });

  /** The network comes first, so a visitor who is online never gets an old page. @param {Request} request */
  const answer = async (request) => {
    const cache = await caches.open(cacheName);
    try {
      const response = await fetch(request);
      if (response.ok && request.url.endsWith(`?${BUILD}`)) cache.put(request, response.clone()).catch(() => {});
      return response;
    } catch (error) {
      const kept = await cache.match(request, { ignoreSearch: request.mode === "navigate" });
      if (!kept) throw error;
      return kept;
    }
  };

  scope.addEventListener("fetch", (event) => {
    if (event.request.method === "GET" && event.request.url.startsWith(scope.registration.scope)) event.respondWith(answer(event.request));
  });
}
