// The page's public interface: `data-state`, `window.evoscope`, and messages to and from a host page.
// docs/embedding.md describes it.

const evoscopeApi = (() => {
  const root = document.documentElement;
  const framed = window.parent !== window;
  const PROGRESS_INTERVAL_MS = 100;

  /** Commands wait here until the wasm has started. @type {[string, unknown][]} */
  const backlog = [];
  /** @type {(name: string, detail?: unknown) => void} */
  let command = (name, detail) => void backlog.push([name, detail]);
  /** @type {{resolve: (result: unknown) => void, reject: (error: Error) => void}[]} */
  const waiting = [];
  let last = { error: /** @type {string | undefined} */ (undefined), evaluations: -1, progressAt: 0 };

  /** @param {string} type @param {object} detail */
  function tellHost(type, detail) {
    if (framed) window.parent.postMessage({ type: `evoscope:${type}`, ...detail }, "*");
  }

  /** @param {string} state @param {string | undefined} error @param {number} evaluations @param {number} budget */
  function report(state, error, evaluations, budget) {
    const changed = root.dataset.state !== state || last.error !== error;
    if (evaluations !== last.evaluations && (state !== "running" || performance.now() - last.progressAt > PROGRESS_INTERVAL_MS)) {
      last = { ...last, evaluations, progressAt: performance.now() };
      tellHost("progress", { evaluations, budget });
    }
    if (changed) {
      root.dataset.state = state;
      last.error = error;
      tellHost("state", { state, error });
    }
    if (state === "error") for (const { reject } of waiting.splice(0)) reject(new Error(error));
  }

  /** @param {string} json */
  function publish(json) {
    const result = JSON.parse(json);
    for (const { resolve } of waiting.splice(0)) resolve(result);
    tellHost("result", { result });
  }

  const evoscope = {
    /** The result, once the state is `done`. It is rejected when the state is `error`. */
    result: () =>
      new Promise((resolve, reject) => {
        if (root.dataset.state === "error") return reject(new Error(last.error));
        waiting.push({ resolve, reject });
        command("result");
      }),
    load: (/** @type {string} */ link) => command("load", String(link)),
    play: () => command("play"),
    pause: () => command("pause"),
  };
  Object.assign(window, { evoscope });

  const dark = matchMedia("(prefers-color-scheme: dark)");
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  const place = { outOfView: framed, offStage: false, codeStalled: false };
  const surroundings = () => ({ framed, ...place, dark: dark.matches, reducedMotion: reducedMotion.matches });
  const tellSurroundings = () => command("surroundings", surroundings());
  for (const query of [dark, reducedMotion]) query.addEventListener("change", tellSurroundings);
  addEventListener("evoscope:stalled", (event) => {
    place.codeStalled = /** @type {CustomEvent<boolean>} */ (event).detail;
    tellSurroundings();
  });

  if (framed) {
    // With no root given, the observer looks through every frame, also across origins.
    new IntersectionObserver((entries) => {
      place.outOfView = !entries.at(-1)?.isIntersecting;
      tellSurroundings();
    }).observe(document.body);

    addEventListener("message", ({ source, data }) => {
      if (source !== window.parent) return;
      if (data === "slide:start" || data === "slide:stop") {
        place.offStage = data === "slide:stop";
        tellSurroundings();
      }
      if (data?.type === "evoscope:load") evoscope.load(data.link);
      if (data?.type === "evoscope:play") evoscope.play();
      if (data?.type === "evoscope:pause") evoscope.pause();
    });
  }

  /** @param {typeof command} handler */
  function connect(handler) {
    command = handler;
    tellSurroundings();
    for (const [name, detail] of backlog.splice(0)) command(name, detail);
    tellHost("ready", {});
  }

  return { framed, report, publish, connect };
})();
