import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { listen, startMockRegistry } from "./registry.ts";

const PACKAGES = {
  "good@1.0.0": {
    files: { "index.js": "module.exports = 'fine'", "index.d.ts": "declare const s: string; export = s" },
    manifest: { scripts: { postinstall: "exit 1" } },
  },
  "untyped@0.9.0": { files: { "index.js": "" } },
  "untyped@1.0.0": { files: { "index.js": "exports.n = 1" } },
  "secret@1.0.0": { fault: "refused" },
  "torn@1.0.0": { fault: "damaged" },
  "slow@1.0.0": { fault: "stalled" },
  "needs-torn@1.0.0": { files: { "index.js": "" }, manifest: { dependencies: { good: "1", torn: "1" } } },
};

/** One that exports the value of some code. */
export function release(code, more = {}) {
  const files = { "index.js": `module.exports = ${code}`, "index.d.ts": "declare const value: any; export = value" };
  return { ...more, files: { ...files, ...more.files } };
}

const LIKE_NPM = {
  "tagged@1.0.0": release("1"),
  "tagged@2.0.0-rc.1": release("2", { tag: "next" }),
  "busy@1.0.0": release("'at last'", { fault: "busy" }),
  "aged@1.0.0": release("'sound'"),
  "aged@1.1.0": release("'deprecated'", { manifest: { deprecated: "broken" } }),
  "packed@1.0.0": release("require('inner')", {
    manifest: { dependencies: { inner: "1" }, bundleDependencies: ["inner"] },
    files: {
      "node_modules/inner/index.js": "module.exports = 'inside'",
      "node_modules/inner/package.json": '{ "name": "inner", "version": "1.0.0" }',
    },
  }),
  "leaf@1.0.0": release("'leaf'"),
  "branch@1.0.0": release("0", { manifest: { dependencies: { leaf: "1" } } }),
  "careless@1.0.0": release("require('leaf')", { manifest: { dependencies: { branch: "1" } } }),
  "hopeful@1.0.0": release("require('later')"),
  "later@1.0.0": release("'found'"),
  "tucked@1.0.0": {
    manifest: { type: "module", main: "bin/index.js" },
    files: {
      "bin/index.js": "export class Table { static make = () => new Table() }",
      "bin/index.d.ts": "export class Table {}",
      "bin/a b.txt": "data",
    },
  },
};

function year(version) {
  return {
    [`inner@${version}`]: release(`'inner ${version}'`),
    [`outer@${version}`]: {
      files: { "index.js": `module.exports = 'outer ${version}, ' + require('inner')` },
      manifest: { dependencies: { inner: "1" } },
    },
    [`@types/outer@${version}`]: {
      files: { "index.d.ts": `declare const text: "typed ${version}"; export = text` },
    },
  };
}

/** A registry's packages when `test/fixtures/versions-1.ipynb` was saved, and a year later. */
export const LAST_YEAR = year("1.0.0");
export const THIS_YEAR = { ...LAST_YEAR, ...year("1.1.0") };
export const RECORDED_NOTEBOOK = readFileSync(join(import.meta.dirname, "../fixtures/versions-1.ipynb"), "utf8");

export function recordOf(version) {
  const dependencies = [`@types/outer@${version}`, `inner@${version}`];
  return { format: 1, packages: { outer: { version, dependencies } } };
}

/** `startWith(registry)` must start a kernel that uses that registry. */
export function declarePackageTests(test) {
  test("each way that a fetch fails is named, and leaves nothing behind", async ({ startWith }) => {
    const registry = await startMockRegistry(PACKAGES);
    const kernel = await startWith(registry.url);
    const failure = async (specifier) => (await kernel.run(`import "${specifier}"`)).error;
    expect(await failure("absent")).toMatch(/absent.*404/);
    expect(await failure("npm:good@7")).toMatch(/good@7.*no such version/);
    expect(await failure("secret")).toMatch(/secret.*refused/);
    expect(await failure("needs-torn")).toContain("damaged");
    await kernel.run("%noautoget");
    for (const name of ["needs-torn", "good"]) expect(await failure(name)).toContain("is not installed");

    const { result, text } = await kernel.run(
      "%autoget\nimport s from 'good'\nimport { n } from 'untyped'\ns + n.toFixed()",
    );
    expect(result, text).toBe("'fine1'");
    expect(text).toContain("untyped has no types");
    registry.close();
    expect(await failure("later")).toMatch(/later.*network/);
  });

  test("%install takes a range, and a tag looks again", async ({ startWith }) => {
    const registry = await startMockRegistry(PACKAGES);
    const kernel = await startWith(registry.url);
    expect((await kernel.run("%install untyped@0.9")).text).toContain("Installed untyped@0.9.0");
    expect((await kernel.run("%install untyped@latest\nimport { n } from 'untyped'\nn")).result).toBe("1");
    registry.close();
  });

  test("packages are picked, fetched and linked as npm does it", async ({ startWith }) => {
    const registry = await startMockRegistry(LIKE_NPM);
    const kernel = await startWith(registry.url);
    for (const [specifier, expected] of [
      ["tagged", "1"],
      ["npm:tagged@next", "2"],
      ["busy", "'at last'"],
      ["npm:aged@1", "'sound'"],
      ["packed", "'inside'"],
      ["careless", "'leaf'"],
    ]) {
      const { result, text } = await kernel.run(`import value from "${specifier}"; value`);
      expect(result, text).toBe(expected);
    }

    const typed = await kernel.run("import { Table } from 'tucked'; new Table()");
    expect(typed.result).toBe("Table {}");
    expect(typed.stream("stdout")).toBe("");
    expect(typed.contents("display_data")).toHaveLength(1);
    expect(typed.contents("update_display_data").at(-1).data).toEqual({ "text/plain": "Installed tucked@1.0.0" });
    const read = "const file = 'a b.txt'; (await fetch(import.meta.resolve(`tucked/bin/${file}`))).text()";
    expect((await kernel.run(read)).result).toBe("'data'");

    expect((await kernel.run("import 'hopeful'")).error).toContain("later");
    await kernel.run("%install later");
    await kernel.restart();
    expect((await kernel.run("import found from 'hopeful'; found")).result).toBe("'found'");
    registry.close();
  });

  test("a record gets its versions, dependencies and types, whatever the folder's other notebooks have", async ({
    startWith,
  }) => {
    const registry = await startMockRegistry(THIS_YEAR);
    const kernel = await startWith(registry.url);
    async function expectVersion(version, record) {
      const code = `import text from "outer"\nconst typed: "typed ${version}" = text; typed`;
      const { result, text, reply } = await kernel.run(code, { record });
      expect(result, text).toBe(`'outer ${version}, inner ${version}'`);
      expect(reply.tsnb).toEqual(recordOf(version));
      return text;
    }
    const { tsnb: old } = JSON.parse(RECORDED_NOTEBOOK).metadata;
    await expectVersion("1.1.0");
    await kernel.restart();
    await expectVersion("1.0.0", old);

    const updated = await kernel.run("%update", { record: old });
    expect(updated.text).toMatch(/Restart the kernel[^]*outer 1.0.0 → 1.1.0/);
    // Cells that were waiting still bring the old record, and still get the old code.
    expect((await kernel.run("import 'outer'", { record: old })).reply.tsnb).toEqual(recordOf("1.1.0"));

    await kernel.restart();
    const missing = await kernel.run("import 'outer'", { record: recordOf("1.0.7") });
    expect(missing.error).toMatch(/no such version.*records outer@1.0.7.*%update/);
    registry.close();
    for (const version of ["1.1.0", "1.0.0"]) {
      await kernel.restart();
      expect(await expectVersion(version, recordOf(version))).not.toContain("Installed");
    }
  });

  test("a stop ends a download", async ({ startWith }) => {
    const registry = await startMockRegistry(PACKAGES);
    const kernel = await startWith(registry.url);
    const cell = kernel.run("import 'slow'");
    await expect.poll(() => registry.requests.join()).toContain(".tgz");
    await kernel.interrupt();
    expect((await cell).reply.ename).toBe("Interrupted");
    expect((await kernel.run("import s from 'good'\ns")).result).toBe("'fine'");
    expect((await kernel.run("%noautoget\nimport 'slow'")).error).toContain("not installed");
    registry.close();
  });

  test("a module is imported from its address", async ({ kernel }) => {
    const modules = { "/a/mod.js": "export * from './dep.ts'", "/a/dep.ts": "export const n: number = 7" };
    const server = await listen(async ({ url }) => [modules[url] ? 200 : 404, modules[url]]);
    expect((await kernel.run(`import { n } from "${server.url}a/mod.js"\nn * 6`)).result).toBe("42");
    expect((await kernel.run(`import "${server.url}none.js"`)).error).toContain("404");
    server.close();
  });
}
