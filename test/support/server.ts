import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test as base } from "@playwright/test";
import { temporaryFolder } from "./environment.ts";
import { LabNotebook } from "./notebook.ts";

/** A real JupyterLab server with its default settings, and a new notebook on the Node kernel. */
export const test = base.extend({
  folder: ({}, use) => temporaryFolder(use),
  async notebook({ page, folder }, use) {
    const options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"];
    const offline = [
      "--LabApp.news_url=None",
      "--LabApp.extension_manager=readonly",
      "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ];
    const env = {
      ...process.env,
      JUPYTERLAB_WORKSPACES_DIR: join(folder, ".workspaces"),
      JUPYTERLAB_SETTINGS_DIR: join(folder, ".settings"),
    };
    const server = spawn("jupyter-lab", [...options, ...offline], { cwd: folder, env });
    let log = "";
    server.stderr.on("data", (chunk) => (log += chunk));
    const address = () => /http:\/\/127\.0\.0\.1:[1-9]\d*\/lab\?token=\w+/.exec(log)?.[0];
    await base.expect.poll(address).toBeDefined();
    await page.goto(address());
    await use(await LabNotebook.create(page));
    server.kill();
    await once(server, "exit");
  },
});
