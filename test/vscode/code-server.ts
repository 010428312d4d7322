// A real VS Code, with its window in Chromium and only the built extension installed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { ensureCodeServer } from "../../scripts/tools.js";
import { CLI, ROOT, succeed, temporaryFolder, writeFiles } from "../support/environment.ts";

const HOME = join(ROOT, ".cache/vscode");
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.tips.enabled": false,
  "chat.disableAIFeatures": true,
  "extensions.ignoreRecommendations": true,
  "typescript.disableAutomaticTypeAcquisition": true,
  "remote.autoForwardPorts": false,
  "git.enabled": false,
  // Or a quote that is typed over a cell's text would go around it.
  "editor.autoSurround": "never",
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
};

function commandLine(data) {
  const [node, server] = ensureCodeServer();
  const folders = ["--user-data-dir", data, "--extensions-dir", join(HOME, "extensions")];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: data, XDG_CONFIG_HOME: data };
  return { node, args: [server, ...folders], env };
}

export async function installExtension() {
  rmSync(HOME, { recursive: true, force: true });
  const vsix = /Wrote (.*)/.exec(await succeed("node", [CLI, "vscode", HOME]))[1];
  const { node, args, env } = commandLine(join(HOME, "installer"));
  await succeed(node, [...args, "--install-extension", vsix], { env });
}

export const test = base.extend({
  folder: ({}, use) => temporaryFolder(use),
  /** Opens a folder with these files, and the first of them. */
  async open({ page, folder }, use, { title }) {
    let server;
    await use(async (files, { settings = {}, asksTrust = false, environment = {} } = {}) => {
      const [work, data] = [join(folder, "work"), join(folder, "data")];
      writeFiles(work, files);
      writeFiles(data, { "User/settings.json": JSON.stringify({ ...SETTINGS, ...settings }) });
      const { node, args, env } = commandLine(data);
      const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
      server = spawn(
        node,
        [...args, ...flags, "--disable-proxy", ...(asksTrust ? [] : ["--disable-workspace-trust"])],
        {
          env: { ...env, ...environment },
          detached: true,
        },
      );
      let log = "";
      for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
      await expect.poll(() => log).toContain("listening on http");
      page.setDefaultTimeout(60_000);
      await page.setViewportSize({ width: 1300, height: 1200 });
      await page.goto(`${/listening on (http\S+)/.exec(log)[1]}?folder=${encodeURIComponent(work)}`);
      // Until the built-in extensions have been read, a notebook would open as text.
      await expect(page.locator(".explorer-item.json-lang-file-icon").first()).toBeVisible({ timeout: 90_000 });
      const window = new Window(page, work, server.pid);
      await window.openFile(Object.keys(files)[0]);
      return window;
    });
    if (!server) return;
    await page.screenshot({ path: join(HOME, `end of ${title.replace(/\W+/g, " ")}.png`) });
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  },
});

class Window {
  constructor(page, folder, pid) {
    Object.assign(this, { page, folder, pid });
    this.notebook = page.locator(".notebookOverlay:visible");
    /** All outputs of the notebook are in this one frame. */
    this.outputs = this.notebook.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.problems = page.locator(".markers-panel .marker-message-line");
    this.marks = this.notebook.locator(".cell-status-item", { hasText: /Stale:|Needed:/ });
  }

  async openFile(name) {
    await this.page.locator(".explorer-folders-view").getByRole("treeitem", { name }).dblclick();
    await expect(this.page.locator(".tab.active")).toContainText(name);
  }

  cell(index) {
    return this.notebook.locator(`.code-cell-row[data-index="${index}"]`);
  }

  /** Puts the cursor at the end of a cell. */
  async edit(index) {
    const line = this.cell(index).locator(".view-line").last();
    const toolbar = await this.notebook.locator(".notebook-toolbar-container").boundingBox();
    // Playwright cannot scroll VS Code's list, so a line that has slid under the toolbar needs the wheel.
    const isClear = async () => (await line.boundingBox())?.y >= toolbar.y + toolbar.height;
    await line.waitFor();
    for (let turn = 0; turn < 20 && !(await isClear()); turn++) {
      await this.page.mouse.move(toolbar.x + 20, toolbar.y + toolbar.height + 20);
      await this.page.mouse.wheel(0, -100);
    }
    await line.click();
    await this.page.keyboard.press("Control+End");
  }

  async replace(index, text) {
    await this.edit(index);
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press("Escape");
  }

  async run(index) {
    await this.edit(index);
    await this.cell(index).locator(".run-button-container .action-label").first().click();
  }

  toolbar(name) {
    return this.notebook.locator(".notebook-toolbar-container").getByRole("button", { name });
  }

  async command(title) {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.choose(title);
  }

  choose(text) {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first().click();
  }

  /** Saves the notebook, and gives what the file then holds. */
  async save(name) {
    await this.page.locator(".tab.active").click();
    await this.page.keyboard.press("Control+S");
    await expect(this.page.locator(".tab.dirty")).toHaveCount(0);
    return JSON.parse(this.read(name));
  }

  read(name) {
    return readFileSync(join(this.folder, name), "utf8");
  }

  shoot(name) {
    return this.page.screenshot({ path: join(HOME, `${name}.png`) });
  }
}
