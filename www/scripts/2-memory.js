// Texts that last as long as the tab: unsent edits, and each view's own experiment. Where storage is refused
// or full, they last until a reload.

{
  // Releases under other paths of the same host have texts of their own.
  const prefix = `evoscope ${location.pathname} `;

  /** @param {string} key @param {string} text */
  const remember = (key, text) => {
    try {
      if (text) sessionStorage.setItem(prefix + key, text);
      else sessionStorage.removeItem(prefix + key);
    } catch {
      // The page's state still has it.
    }
  };

  const recall = () => {
    try {
      const own = Object.entries(sessionStorage).filter(([key]) => key.startsWith(prefix));
      return own.flatMap(([key, text]) => [key.slice(prefix.length), text]);
    } catch {
      return [];
    }
  };

  Object.assign(window, { evoscopeMemory: { remember, recall } });
}
