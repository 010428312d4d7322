import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test as base } from "@playwright/test";
import { temporaryFolder } from "./environment.ts";
import { appStarted } from "./lite.ts";

const OPTIONS = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"];
const OFFLINE = [
  "--LabApp.news_url=None",
  "--LabApp.extension_manager=readonly",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
];

/** A real JupyterLab server, with its default limits. */
export async function startServer(folder, variables = {}) {
  const own = {
    JUPYTERLAB_WORKSPACES_DIR: join(folder, ".workspaces"),
    JUPYTERLAB_SETTINGS_DIR: join(folder, ".settings"),
  };
  const server = spawn("jupyter-lab", [...OPTIONS, ...OFFLINE], {
    cwd: folder,
    env: { ...process.env, ...own, ...variables },
  });
  let log = "";
  server.stderr.on("data", (chunk) => (log += chunk));
  const address = () => /http:\/\/127\.0\.0\.1:[1-9]\d*\/lab\?token=\w+/.exec(log)?.[0];
  await base.expect.poll(address).toBeDefined();
  return { url: address(), close: () => (server.kill(), once(server, "exit")) };
}

export const test = base.extend({
  lab: [
    ({ browser }, use) =>
      temporaryFolder(async (folder) => {
        const [server, page] = await Promise.all([startServer(folder), browser.newPage()]);
        await page.goto(server.url);
        await appStarted(page);
        await use(page);
        await page.close();
        await server.close();
      }),
    { scope: "worker" },
  ],
});
