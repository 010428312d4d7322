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
