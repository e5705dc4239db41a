/**
 * A value that the browser keeps. Where storage is blocked, it lasts as long as the page.
 * @param {"localStorage" | "sessionStorage"} area
 * @param {string} name
 */
function kept(area, name) {
  let value = "";
  try {
    value = window[area].getItem(name) ?? "";
  } catch {
    // Blocked.
  }
  return {
    get: () => value,
    /** @param {string} next */
    set(next) {
      value = next;
      try {
        window[area].setItem(name, next);
      } catch {
        // Blocked or full.
      }
    },
  };
}

export const apiKey = kept("sessionStorage", "muster.key");
export const lastPool = kept("localStorage", "muster.pool");
export const chosenTheme = kept("localStorage", "muster.theme");
