// A view's address is the URL's fragment: #/view/id?query.

/**
 * @param {string} view
 * @param {string} [id]
 * @param {URLSearchParams | Record<string, string>} [query]
 */
export function link(view, id = "", query = {}) {
  const search = String(new URLSearchParams(query));
  return `#/${view}${id && `/${encodeURIComponent(id)}`}${search && `?${search}`}`;
}

export function currentAddress() {
  const [, view, id, search] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  // Unlike decodeURIComponent, this survives a stray percent sign.
  const decoded = new URLSearchParams(`id=${id}`).get("id") ?? "";
  return { view: view || "match", id: decoded, query: new URLSearchParams(search) };
}

/**
 * Puts a view's state into the URL, so that it can be reloaded and shared, without showing the view anew.
 * @param {URLSearchParams} query
 */
export function remember(query) {
  const { view, id } = currentAddress();
  history.replaceState(null, "", link(view, id, query));
}

/**
 * Sets one parameter of the URL; the empty text removes it.
 * @param {string} name
 * @param {string} value
 */
export function rememberOne(name, value) {
  const { query } = currentAddress();
  if (value) {
    query.set(name, value);
  } else {
    query.delete(name);
  }
  remember(query);
}
