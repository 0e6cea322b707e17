// Workers for the user's own code. Each lives in a frame with no origin, whose policy it inherits, so it
// reaches neither this page's storage nor any network. Removing the frame ends it.

const evoscopeSandbox = (() => {
  const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";

  const PATIENCE_MS = 3000;
  /** The workers whose answer is overdue. @type {Set<unknown>} */
  const stalled = new Set();

  /** The code that the user has clicked to run. @type {string | undefined} */
  let allowedCode;
  /** Rises whenever that code changes. */
  let turn = 0;
  /** @type {Set<() => void>} */
  const stoppers = new Set();
  /** A compiled module cannot cross to another origin, so its bytes do. @type {Record<string, Promise<Uint8Array>>} */
  const wasm = {};

  /** All that runs in the frame itself. The user's code goes straight on to the worker. */
  function frameScript() {
    onmessage = ({ source, data, ports: [port, alarm] }) => {
      if (source !== parent) return;
      try {
        const worker = new Worker(URL.createObjectURL(new Blob([data.source], { type: "text/javascript" })));
        worker.onerror = () => alarm.postMessage("the sandbox's worker failed");
        worker.postMessage({ code: data.code }, [port]);
      } catch (error) {
        alarm.postMessage(`the sandbox could not start: ${error}`);
      }
    };
  }

  /** Ends every worker that holds other code. @param {string | undefined} code */
  function allowCode(code) {
    allowedCode = code;
    turn++;
    for (const stop of stoppers) stop();
  }

  /**
   * Starts a worker that holds the allowed code.
   * @param {string} program
   * @param {string} source The worker's script.
   * @param {(reply: Uint8Array) => void} onReply
   * @param {(cause: string) => void} onDeath
   * @returns {Connection}
   */
  function connect(program, source, onReply, onDeath) {
    const [talk, alarm, code] = [new MessageChannel(), new MessageChannel(), allowedCode];
    const frame = Object.assign(document.createElement("iframe"), { hidden: true, title: "Sandbox" });
    frame.setAttribute("sandbox", "allow-scripts");
    frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>(${frameScript})()</${"script"}>`;
    frame.onload = () => frame.contentWindow?.postMessage({ source, code }, "*", [talk.port2, alarm.port2]);
    document.body.append(frame);

    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let patience;
    /** @param {boolean} isStalled */
    const setStalled = (isStalled) => {
      clearTimeout(patience);
      if (isStalled ? stalled.add(frame) : stalled.delete(frame)) dispatchEvent(new CustomEvent("evoscope:stalled", { detail: stalled.size > 0 }));
    };

    const stop = () => {
      setStalled(false);
      stoppers.delete(stop);
      for (const port of [talk.port1, alarm.port1]) port.close();
      frame.remove();
    };
    stoppers.add(stop);
    /** @param {unknown} cause */
    const die = (cause) => {
      if (!stoppers.has(stop)) return;
      stop();
      onDeath(typeof cause === "string" ? cause.slice(0, 300) : "the code sent a message of its own");
    };

    let repliesDue = 0;
    talk.port1.onmessage = ({ data }) => {
      setStalled(false);
      if (data instanceof Uint8Array && repliesDue-- > 0) onReply(data);
      else die(data);
    };
    alarm.port1.onmessage = ({ data }) => die(data);
    wasm[program] ??= evoscopeFiles.fetchBytes(`${program}.wasm`);
    const started = wasm[program].then(
      (module) => talk.port1.postMessage({ module }),
      (error) => {
        delete wasm[program];
        die(String(error));
      },
    );
    return {
      post(message) {
        if ("request" in message) repliesDue++;
        started.then(() => {
          talk.port1.postMessage(message);
          if ("request" in message && stoppers.has(stop)) patience = setTimeout(setStalled, PATIENCE_MS, true);
        });
      },
      stop,
    };
  }

  return { allowCode, connect, turn: () => turn, hasCode: () => allowedCode !== undefined };
})();
