import { get } from "../app/api.js";
import { apiKey } from "../app/storage.js";
import { h, loadLibrary } from "../ui/dom.js";
import { pageHead } from "../ui/layout.js";

/**
 * The API reference, by Swagger UI.
 * @param {Visit} visit
 */
export async function referencePage({ signal }) {
  /** @type {[object, ...unknown[]]} */
  const [spec] = await Promise.all([
    get("openapi.json", signal),
    loadLibrary("swagger-ui.js"),
    loadLibrary("swagger-ui.css"),
    // Trying a route takes the key, so ask for it first. No other fault hides the reference.
    get("v1/status", signal).catch((error) => error.status === 401 && Promise.reject(error)),
  ]);
  const domNode = h("div");
  window.SwaggerUIBundle({
    domNode,
    spec: { ...spec, servers: [{ url: new URL(".", location.href).href.slice(0, -1) }] },
    // By default it sends the document to a validator on another host.
    validatorUrl: "none",
    defaultModelsExpandDepth: 0,
    requestInterceptor(/** @type {{headers: Record<string, string>}} */ request) {
      if (apiKey.get()) {
        request.headers.Authorization = `Bearer ${apiKey.get()}`;
      }
      return request;
    },
  });
  return [
    pageHead(
      "API reference",
      "Everything that this console does, it does through these routes. Open one to try it.",
      h("a", { class: "button", href: "openapi.json" }, "openapi.json"),
    ),
    domNode,
  ];
}
