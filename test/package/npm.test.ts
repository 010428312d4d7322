import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { ROOT, succeed, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

/** Each gives what to hand to `npm install`. */
const ROUTES = {
  async "the npm tarball"(folder) {
    const packed = await succeed("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", folder], {
      cwd: ROOT,
    });
    return join(folder, Object.values(JSON.parse(packed))[0].filename);
  },
  // From a repository of the files as they are now, committed or not.
  async "a git URL"(folder) {
    const git = (...args) =>
      succeed("git", [`--git-dir=${join(folder, "tsnb.git")}`, `--work-tree=${ROOT}`, ...args], { cwd: ROOT });
    await succeed("git", ["init", "--bare", join(folder, "tsnb.git")]);
    await git("add", "--all");
    await git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message", "Snapshot");
    return `git+file://${join(folder, "tsnb.git")}`;
  },
};

const PROGRAM = `import { createKernel, html, type RunResult } from "tsnb";
const kernel = await createKernel();
const { status }: RunResult = await kernel.run("const n = 1");
console.log(status, await kernel.get("n"), html\`\${"<"}\`["text/html"]);
await kernel.dispose();`;

for (const [route, prepare] of Object.entries(ROUTES)) {
  test(`${route} works outside the checkout`, async ({ folder, page }) => {
    test.setTimeout(600_000);
    await succeed("npm", ["install", "--global", "--prefix", folder, await prepare(folder)], { cwd: folder });
    const options = { cwd: folder, env: { ...process.env, JUPYTER_DATA_DIR: join(folder, "jupyter") } };
    const tsnb = (...args) => succeed(join(folder, "bin/tsnb"), args, options);

    expect(existsSync(join(folder, "lib/node_modules/tsnb/node_modules/zeromq/package.json"))).toBe(true);
    await tsnb("install");
    expect(readFileSync(join(folder, "jupyter/kernels/tsnb/kernel.json"), "utf8")).not.toContain(ROOT);
    writeFiles(folder, { "cell.ts": "const n: number = 6; console.log(n * 7)", "lib/main.mts": PROGRAM });
    expect(await succeed("jupyter", ["run", "--kernel", "tsnb", "cell.ts"], options)).toBe("42\n");
    const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "lib/main.mts"];
    await succeed("node", tsc, options);
    expect(await succeed("node", ["lib/main.mjs"], options)).toBe("ok 1 &lt;\n");

    writeFiles(folder, { "mine/lib/util.ts": "export const six = 6", "site/.keep": "" });
    await tsnb("site", "site", "--contents", "mine", "--registry", "http://name:secret@127.0.0.1:1/npm/");
    expect(existsSync(join(folder, "site/.keep"))).toBe(true);
    expect(readFileSync(join(folder, "site/extensions/tsnb/static/tsnb/packages.json"), "utf8")).toContain(
      '"http://127.0.0.1:1/npm/"',
    );

    const markdown = '```ts\nimport ms from "ms"\n```\n\n```js\nplain\n```\n\n```typescript\nms("1s") < 2000\n```\n';
    const script = '<script type="module" src="tsnb/tsnb-embed.js" data-upgrade></script>';
    writeFiles(folder, {
      "docs/index.md": `${script}\n\n${markdown}`,
      "mkdocs.yml": "site_name: D\nsite_dir: book\ntheme: { name: mkdocs, highlightjs: false }",
    });
    await tsnb("embed", "docs/tsnb", "--package", "ms@2", "--registry", "none");
    await succeed("mkdocs", ["build"], options);

    const server = await serve(folder);
    await page.goto(
      `${server.url}site/repl/index.html?kernel=tsnb&code=${encodeURIComponent("(await import('./lib/util')).six * 7")}`,
    );
    await expect(page.locator(".jp-OutputArea-output")).toHaveText("42");
    await page.goto(`${server.url}book/`);
    await expect(page.locator("tsnb-cell")).toHaveCount(2);
    await page.getByRole("button", { name: "Run" }).nth(1).click();
    await expect(page.getByRole("log").nth(1)).toHaveText("true");
    server.close();
  });
}
