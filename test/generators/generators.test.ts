// Builds a small site with each real generator, by the recipe in docs/generators.md.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { checkUpgradedPage } from "../support/docs-pages.ts";
import { CLI, ROOT, succeed } from "../support/environment.ts";

const GENERATORS = {
  vitepress: { files: "public/tsnb", isOnePage: true },
  docusaurus: { files: "static/tsnb", isOnePage: true },
  starlight: { files: "public/tsnb" },
  material: { files: "docs/tsnb", python: ["mkdocs", "build", "--site-dir", "built"], isOnePage: true },
  sphinx: { files: "_static/tsnb", python: ["sphinx", ".", "built"] },
};

async function build(name, { files, python }) {
  const cwd = join(ROOT, ".cache/generators", name);
  cpSync(join(import.meta.dirname, "sites", name), cwd, { recursive: true });
  rmSync(join(cwd, "built"), { recursive: true, force: true });
  await succeed("node", [CLI, "embed", files, "--registry", "none"], { cwd });
  if (python) {
    const environment = `${cwd}-python`;
    if (!existsSync(environment)) await succeed("python", ["-m", "venv", environment]);
    await succeed(join(environment, "bin/python"), ["-m", "pip", "install", "--quiet", "-r", "requirements.txt"], {
      cwd,
    });
    await succeed(join(environment, "bin/python"), ["-m", ...python], { cwd });
  } else {
    await succeed("npm", ["install", "--no-audit", "--no-fund"], { cwd });
    await succeed("npm", ["run", "build"], { cwd, env: { ...process.env, ASTRO_TELEMETRY_DISABLED: "1" } });
  }
  return join(cwd, "built");
}

for (const [name, generator] of Object.entries(GENERATORS)) {
  test(`cells are at home in ${name}`, async ({ page }) => {
    const server = await serve(await build(name, generator), { path: "/project/" });
    // Material only navigates within the page between addresses that its map lists.
    if (name === "material") {
      const map = join(ROOT, ".cache/generators/material/built/sitemap.xml");
      writeFileSync(map, readFileSync(map, "utf8").replaceAll("https://example.com/project/", server.url));
    }
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /hydrat|React error/i.test(message.text()) && faults.push(message.text()));
    // Material remembers the theme of the first visit.
    await page.addInitScript(() => localStorage.clear());
    const cells = page.locator("tsnb-cell:visible");

    for (const [colorScheme, width] of [
      ["light", 1200],
      ["dark", 360],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 900 });
      await page.goto(server.url);
      await checkUpgradedPage(page);
      await expect(cells.first().getByRole("group", { name: "Live code" })).toHaveCSS("color-scheme", colorScheme);
      await page.screenshot({ path: join(ROOT, ".cache/generators", `${name}-${colorScheme}.png`) });
    }

    await page.evaluate(() => (window.isFirstLoad = true));
    await page.getByRole("link", { name: "second page" }).click();
    await expect(cells).toHaveCount(1);
    await cells.getByRole("button", { name: "Run", exact: true }).click();
    await expect(cells.getByRole("log")).toHaveText("5");
    expect(await page.evaluate(() => window.isFirstLoad)).toBe(generator.isOnePage);
    await page.goBack();
    await checkUpgradedPage(page);
    expect(faults).toEqual([]);
    server.close();
  });
}
