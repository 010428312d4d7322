import { join } from "node:path";
import { expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { CLI, succeed } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";
import { LabNotebook } from "../support/notebook.ts";
import { startServer } from "../support/server.ts";

test("the wheel adds the kernel beside others, and is harmless in a full JupyterLab", async ({ folder, page }) => {
  test.setTimeout(600_000);
  await succeed("node", [CLI, "install"]);
  const wheel = (await succeed("node", [CLI, "wheel", folder])).replace("Wrote ", "").trim();
  await succeed("python", ["-m", "venv", "env"], { cwd: folder });
  await succeed("env/bin/pip", ["install", wheel, "jupyterlite-core==0.8.*", "jupyterlite-javascript-kernel"], {
    cwd: folder,
  });
  await succeed("env/bin/jupyter-lite", ["build", "--output-dir", "site"], { cwd: folder });

  const site = await serve(join(folder, "site"));
  await page.goto(`${site.url}lab/index.html`);
  await expect(
    page.locator(".jp-LauncherCard[data-category=Notebook]", { hasText: "JavaScript" }).first(),
  ).toBeVisible();
  const notebook = await LabNotebook.create(page);
  await expect(await notebook.run("6 * 7")).toContainText("42");
  await notebook.type("Math.nope");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
  await page.goto("about:blank");
  site.close();

  // The other kernel is not ours to answer for.
  await succeed("env/bin/pip", ["uninstall", "--yes", "jupyterlite-javascript-kernel"], { cwd: folder });
  const [requests, errors] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  const server = await startServer(folder, { JUPYTER_PATH: join(folder, "env/share/jupyter") });
  await page.goto(server.url);
  await expect(await (await LabNotebook.create(page)).run("typeof Buffer")).toContainText("function");
  expect(requests.join()).toContain("/extensions/tsnb/");
  expect(errors.filter((text) => /tsnb|jupyterlite|shared/i.test(text))).toEqual([]);
  await server.close();
});
