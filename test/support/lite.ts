import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { test as base } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { Client } from "./client.ts";
import { SITE } from "./environment.ts";
import { startRelay } from "./registry.ts";

const clients = new Map();

/** A kernel in the built JupyterLite site, through the page's own services. */
export class LiteClient extends Client {
  async start(page, files = {}, folder = `case-${randomUUID()}`) {
    const key = randomUUID();
    Object.assign(this, { page, folder, key });
    clients.set(key, this);
    await saveFiles(page, folder, files);
    this.session = await page.evaluateHandle(
      async ({ folder, key }) => {
        const options = { path: `${folder}/${key}.ipynb`, name: key, type: "notebook", kernel: { name: "tsnb" } };
        const session = await jupyterapp.serviceManager.sessions.startNew(options, {
          kernelConnectionOptions: { handleComms: false },
        });
        await session.kernel.info;
        session.kernel.anyMessage.connect((_, { direction, msg }) => {
          const buffers = msg.buffers?.map((view) => [
            ...new Uint8Array(view.buffer, view.byteOffset, view.byteLength),
          ]);
          if (direction === "recv") globalThis.relayMessage(key, JSON.stringify({ ...msg, buffers }));
        });
        return session;
      },
      { folder, key },
    );
    return this;
  }

  send(message) {
    return this.session.evaluate(({ kernel }, message) => {
      if (message.channel === "stdin") return kernel.sendInputReply(message.content, message.parent_header);
      message.header.session = kernel.clientId;
      message.buffers = message.buffers.map((bytes) => new Uint8Array(bytes).buffer);
      if (message.channel === "shell") kernel.sendShellMessage(message);
      else kernel.sendControlMessage(message);
    }, message);
  }

  interrupt() {
    return this.session.evaluate(({ kernel }) => kernel.interrupt());
  }

  restart() {
    return this.session.evaluate(({ kernel }) => kernel.restart());
  }

  async close() {
    clients.delete(this.key);
    await this.session.evaluate((session) => session.shutdown());
  }
}

export function saveFiles(page, folder, files) {
  const encoded = Object.entries(files).map(([name, content]) =>
    typeof content === "string" ? [name, "text", content] : [name, "base64", Buffer.from(content).toString("base64")],
  );
  return page.evaluate(
    async ({ folder, encoded }) => {
      const { contents } = jupyterapp.serviceManager;
      const ensureFolder = async (path) => {
        if (!path || (await contents.get(path).catch(() => false))) return;
        const parent = path.split("/").slice(0, -1).join("/");
        await ensureFolder(parent);
        await contents.rename((await contents.newUntitled({ type: "directory", path: parent })).path, path);
      };
      await ensureFolder(folder);
      for (const [name, format, content] of encoded) {
        const path = `${folder}/${name}`;
        await ensureFolder(path.split("/").slice(0, -1).join("/"));
        await contents.save(path, { type: "file", format, content });
      }
    },
    { folder, encoded },
  );
}

export async function openLab(page, url) {
  await page.goto(`${url}lab/index.html`);
  await appStarted(page);
}

/** The lightest of the site's apps, for tests that only talk to kernels. */
export async function openServices(page, url) {
  await page.exposeFunction("relayMessage", (key, json) => clients.get(key)?.receive(JSON.parse(json)));
  await page.goto(`${url}repl/index.html`);
  await appStarted(page);
}

export async function appStarted(page) {
  await page.waitForFunction(() => window.jupyterapp);
  await page.evaluate(() => jupyterapp.restored);
}

/** The built site under a sub-path, with either a registry or its own packages. */
export function serveSite(registry, headers = {}) {
  const path = "/extensions/tsnb/static/tsnb/packages.json";
  const { shipped } = JSON.parse(readFileSync(SITE + path, "utf8"));
  const packages = () => JSON.stringify(registry ? { registry, shipped: [] } : { shipped });
  return serve(SITE, { path: "/user/repo/", headers, overrides: { [path]: packages } });
}

/** A fixture: one page for all of a worker's tests. */
function sharedPage(open) {
  const provide = async ({ browser, site }, use) => {
    const page = await browser.newPage();
    await open(page, site);
    await use(page);
    await page.close();
  };
  return [provide, { scope: "worker" }];
}

export const test = base.extend({
  siteHeaders: [{}, { scope: "worker", option: true }],
  site: [
    async ({ siteHeaders }, use) => {
      const relay = await startRelay();
      const server = await serveSite(relay.url, siteHeaders);
      await use(server.url);
      server.close();
      relay.close();
    },
    { scope: "worker" },
  ],
  lab: sharedPage(openLab),
  // Each test's kernels have a folder of their own.
  services: sharedPage(openServices),
  async start({ services }, use) {
    const started = [];
    await use(async (files) => {
      started.push(await new LiteClient().start(services, files));
      return started.at(-1);
    });
    for (const client of started) await client.close();
  },
  kernel: async ({ start }, use) => use(await start()),
});
