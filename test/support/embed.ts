import { test as base } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { ApiClient } from "./api-client.ts";
import { ROOT } from "./environment.ts";
import { listen, startRelay } from "./registry.ts";

const escape = (code) => code.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
export const cell = (code, attributes = "") =>
  `<tsnb-cell ${attributes}><pre><code>${escape(code)}</code></pre></tsnb-cell>`;
export const press = (box, name) => box.getByRole("button", { name, exact: true }).click();
export const output = (box) => box.getByRole("log");

export const test = base.extend({
  // The package's own static files, on another origin than any page and under a sub-path.
  script: [
    async ({}, use) => {
      const server = await serve(`${ROOT}/dist/web`, {
        path: "/assets/tsnb/",
        headers: { "Access-Control-Allow-Origin": "*" },
      });
      await use(`${server.url}tsnb-embed.js`);
      server.close();
    },
    { scope: "worker" },
  ],
  /** Opens a docs page with this body. */
  async open({ page, script }, use) {
    const servers = [];
    await use(async (body, { head = "", attributes = "", files = {} } = {}) => {
      const html = `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">${head}
        <script type="module" src="${script}" ${attributes}></script>${body}`;
      servers.push(
        await listen(async ({ url }) => (url === "/docs/" ? [200, html] : [files[url] ? 200 : 404, files[url]])),
      );
      await page.goto(`${servers.at(-1).url}docs/`);
      return page.locator("tsnb-cell");
    });
    for (const server of servers) server.close();
  },
  // Cases share a page, and so the browser's compiled copy of the kernel.
  host: [
    async ({ browser }, use) => {
      const [relay, docs, page] = [
        await startRelay(),
        await listen(async ({ url }) => [url === "/" ? 200 : 404, "<!doctype html>"]),
        await browser.newPage(),
      ];
      await page.goto(docs.url);
      await use({ page, registry: relay.url });
      await page.close();
      for (const server of [relay, docs]) server.close();
    },
    { scope: "worker" },
  ],
  start: ({ host: { page, registry }, script }, use) => ApiClient.lend(page, { script, registry }, use),
});
