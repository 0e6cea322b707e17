// Runs in each worker after worker-start.js, with `drive` from bindings/js/driver.js in reach. Only a worker in
// the sandbox of 2-sandbox.js is ever sent code.

{
  const scope = /** @type {DedicatedWorkerGlobalScope} */ (/** @type {unknown} */ (self));
  /** The lines that `new Function` puts above the code. */
  const HEADER_LINES = 2;
  /** @type {string | undefined} */
  let code;

  scope.addEventListener("message", ({ data, ports: [port] }) => {
    if (!port || scope.origin !== "null") return;
    code = data.code;
    // From here on the worker talks to the page itself, past the frame.
    port.onmessage = /** @type {MessagePort["onmessage"]} */ (scope.onmessage);
    Object.assign(scope, { postMessage: port.postMessage.bind(port) });
  });

  /** Compiled anew for each run, so that no run sees another's variables. @type {Parameters<typeof drive>[0]} */
  const search = (task) => {
    if (code === undefined) throw new Error("its code has not been allowed to run");
    const seededMath = Object.create(Math, { random: { value: task.random } });
    const found = new Function("Math", `${code}\n;return typeof search === "function" && search;`)(seededMath);
    if (!found) throw new Error("the code must define function* search(task)");
    return found(task);
  };

  /** A syntax error has no frame of the code on its stack, but reporting it tells its place. @param {unknown} thrown */
  const reportedPlace = (thrown) => {
    /** @type {number[]} */
    let place = [];
    /** @param {ErrorEvent} event */
    const note = (event) => {
      event.preventDefault();
      place = [event.lineno, event.colno];
    };
    scope.addEventListener("error", note, { once: true });
    scope.reportError?.(thrown);
    scope.removeEventListener("error", note);
    return place;
  };

  /** Puts the place in the user's code before the message, where the browser tells it. @param {unknown} thrown */
  const located = (thrown) => {
    const framed = /(?:, <anonymous>|> Function):(\d+):(\d+)/.exec(Object(thrown).stack ?? "")?.slice(1).map(Number);
    const [place, column] = framed ?? (thrown instanceof SyntaxError ? reportedPlace(thrown) : []);
    // A missing bracket is noticed only past the last line.
    const line = Math.min(place - HEADER_LINES, (code ?? "").trimEnd().split("\n").length);
    const words = (thrown instanceof Error ? thrown.message : String(thrown)).slice(0, 300);
    return new Error(line > 0 ? `line ${line}, column ${column}: ${words}` : words);
  };

  /** @param {Parameters<typeof drive>[1]} facts */
  const startOwnAlgorithm = (facts) =>
    drive(search, facts, (step) => {
      try {
        return step();
      } catch (thrown) {
        throw located(thrown);
      }
    });
  Object.assign(scope, { startOwnAlgorithm });
}
