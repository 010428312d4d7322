import { randomUUID } from "node:crypto";
import { test as base } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { Outcome } from "./client.ts";
import { ROOT } from "./environment.ts";
import { listen, startRelay } from "./registry.ts";

/** `createKernel` in a page, with the methods that cases call. */
class ApiClient {
  async start(page, { script, registry }, files) {
    this.state = await page.evaluateHandle(
      async ({ script, options }) => {
        const { createKernel } = await import(script);
        const state = { answers: [] };
        const input = () => state.answers.shift() ?? Promise.reject(new Error("There is no answer"));
        state.kernel = await createKernel({ ...options, input });
        return state;
      },
      { script, options: { files, registry } },
    );
    return this;
  }

  async run(code, { stdin = [] } = {}) {
    const { status, events } = await this.state.evaluate(
      async (state, { code, stdin }) => {
        const events = [];
        state.answers = stdin;
        return { status: (await state.kernel.run(code, (event) => events.push(event))).status, events };
      },
      { code, stdin },
    );
    return new Outcome(
      { status },
      events.map((content) => ({ header: { msg_type: content.output_type }, content })),
    );
  }

  async ask(type, { code, cursor_pos }) {
    const cursor = [...code].slice(0, cursor_pos).join("").length;
    const method = { complete_request: "complete", inspect_request: "inspect", is_complete_request: "isComplete" }[
      type
    ];
    const answer = await this.state.evaluate(
      ({ kernel }, [method, ...args]) => kernel[method](...args),
      [method, code, cursor],
    );
    if (method !== "complete") return { data: answer ?? {}, status: answer };
    const points = (offset) => [...code.slice(0, offset)].length;
    return {
      matches: answer.matches.map(({ text }) => text),
      cursor_start: points(answer.start),
      cursor_end: points(answer.end),
    };
  }

  interrupt() {
    return this.state.evaluate(({ kernel }) => kernel.interrupt());
  }

  restart() {
    return this.state.evaluate(({ kernel }) => kernel.restart());
  }
}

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
  async start({ host: { page, registry }, script }, use) {
    // Each folder of pages has a cache and packages of its own.
    await page.evaluate((folder) => history.pushState({}, "", folder), `/${randomUUID()}/`);
    const client = new ApiClient();
    await use((files) => client.start(page, { script, registry }, files));
    await client.state?.evaluate(({ kernel }) => kernel.dispose());
  },
});
