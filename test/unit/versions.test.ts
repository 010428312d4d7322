import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { notebooksIn, packagesToShip } from "../../src/cli/documents/imported-packages.ts";
import { ship } from "../../src/cli/ship-packages.ts";
import { withRecorded } from "../../src/common/version-record.ts";
import { addRoot, emptyLock } from "../../src/modules/lock.ts";
import { readRecord } from "../../src/modules/recorded.ts";
import { idOf } from "../../src/modules/registry.ts";
import { notebookOf } from "../support/documents.ts";
import { CLI, DIST, exec, temporaryFolder, WORK, writeFiles } from "../support/environment.ts";
import { RECORDED_NOTEBOOK, recordOf, release, THIS_YEAR } from "../support/packages.ts";
import { startMockRegistry } from "../support/registry.ts";

const test = base.extend({
  folder: ({}, use) => temporaryFolder(use),
  async tsnb({ folder }, use) {
    const registry = await startMockRegistry({
      ...THIS_YEAR,
      "other@1.0.0": release("1"),
      "other@2.0.0": release("2"),
    });
    const env = { ...process.env, npm_config_registry: registry.url, npm_config_cache: join(WORK, "npm-mock") };
    await use((...args) => exec("node", [CLI, ...args], { cwd: folder, env }));
    registry.close();
  },
  read: ({ folder }, use) => use((name) => readFileSync(join(folder, name), "utf8")),
});

function recording(packages, ...cells) {
  const notebook = JSON.parse(notebookOf(...cells));
  return JSON.stringify({ ...notebook, metadata: { ...notebook.metadata, tsnb: { format: 1, packages } } });
}

test("run and check get each notebook its own versions, and a run records them", async ({ folder, tsnb, read }) => {
  const typed = (version) =>
    `import text from "outer"\nconst typed: "typed ${version}" = text; [typed, require("outer") === text]`;
  writeFiles(folder, {
    "a.ipynb": notebookOf(typed("1.1.0")),
    "b.ipynb": recording(recordOf("1.0.0").packages, typed("1.0.0")),
  });
  expect((await tsnb("run", "a.ipynb", "--output", "a.ipynb")).stdout).toContain("outer 1.1.0, inner 1.1.0");
  expect(JSON.parse(read("a.ipynb")).metadata.tsnb).toEqual(recordOf("1.1.0"));
  expect(await tsnb("check", ".")).toMatchObject({ code: 0, stdout: "" });
  expect((await tsnb("run", "b.ipynb")).stdout).toBe("[ 'outer 1.0.0, inner 1.0.0', true ]\n");
});

test("a project's own node_modules comes before the record", async ({ folder, tsnb, read }) => {
  writeFiles(folder, {
    "a.ipynb": RECORDED_NOTEBOOK,
    "node_modules/outer/package.json": '{ "name": "outer", "version": "0.5.0" }',
    "node_modules/outer/index.js": "module.exports = 'our own'",
  });
  expect((await tsnb("run", "a.ipynb", "--output", "b.ipynb")).stdout).toBe("'our own'\n");
  expect(JSON.parse(read("b.ipynb")).metadata.tsnb.packages).toEqual({ outer: { version: "0.5.0" } });
});

test("a package shares the version that cells import, whichever is imported first", async ({ folder, tsnb }) => {
  const packages = { ...recordOf("1.1.0").packages, inner: { version: "1.0.0" }, "other@*": { version: "1.0.0" } };
  const cells = [
    "import outer from 'outer'",
    "import inner from 'inner'; import other from 'npm:other@*'; [outer, inner, other]",
  ];
  writeFiles(folder, { "a.ipynb": recording(packages, ...cells) });
  expect((await tsnb("run", "a.ipynb")).stdout).toContain("[ 'outer 1.1.0, inner 1.0.0', 'inner 1.0.0', 1 ]");
});

test("tsnb update changes the record and nothing else, or nothing at all", async ({ folder, tsnb, read }) => {
  const text = RECORDED_NOTEBOOK.replace('"metadata": {},', '"metadata": { "id": 9007199254740993, "x": 1.0 },');
  const packages = { ...recordOf("1.0.0").packages, other: { version: "1.0.0" }, gone: { version: "1.0.0" } };
  writeFiles(folder, {
    "a.ipynb": text,
    "b.ipynb": recording(packages, "import 'outer'; import 'other'; throw 1"),
    "c.ipynb": notebookOf("import 'absent'"),
  });
  expect((await tsnb("update", "a.ipynb", "c.ipynb")).stderr).toMatch(
    /c.ipynb: .*absent.*no such package.*Nothing was changed/,
  );
  expect(read("a.ipynb")).toBe(text);

  expect((await tsnb("update", "a.ipynb")).stdout).toBe("a.ipynb: outer 1.0.0 → 1.1.0\n");
  expect(JSON.parse(read("a.ipynb")).metadata.tsnb).toEqual(recordOf("1.1.0"));
  expect(read("a.ipynb").split('"tsnb": {')[0]).toBe(text.split('"tsnb": {')[0]);

  expect((await tsnb("update", "b.ipynb", "--package", "other")).stdout).toBe(
    "b.ipynb: other 1.0.0 → 2.0.0\nb.ipynb: outer stays at 1.0.0\nb.ipynb: gone is no longer imported\n",
  );
  expect(JSON.parse(read("b.ipynb")).metadata.tsnb.packages).toEqual({
    ...recordOf("1.0.0").packages,
    other: { version: "2.0.0" },
  });
});

test("a package moves on though another records it as a dependency", async ({ folder, tsnb }) => {
  const packages = { ...recordOf("1.0.0").packages, inner: { version: "1.0.0" } };
  writeFiles(folder, { "a.ipynb": recording(packages, "import 'outer'; import 'inner'") });
  expect((await tsnb("update", "a.ipynb", "--package", "inner")).stdout).toBe(
    "a.ipynb: inner 1.0.0 → 1.1.0\na.ipynb: outer stays at 1.0.0, with newer dependencies\n",
  );
});

test("a site ships what its notebooks import, in their recorded versions", async ({ folder }) => {
  writeFiles(folder, {
    "old/a.ipynb": RECORDED_NOTEBOOK,
    "b.ipynb": recording(
      { computed: { version: "1.0.0" }, gone: { version: "1.0.0" } },
      "%install chosen@2\nimport 'chosen'; import 'node:fs'; import 'path'; import 'tsnb'; import './missing'",
      "%%writefile written.ts\nexport * from 'by-written/deep'",
      "import './written'; import './lib'; import type { T } from '@scope/types'; await import('npm:ranged@^3')",
      "for (const name of ['computed']) await import(name) // import 'comment'",
    ),
    "lib.ts": "import './lib'; import 'by-module'",
    "python.ipynb": notebookOf("import 'os'").replace('"typescript"', '"python"'),
    "broken.ipynb": "{",
  });
  const shipments = await packagesToShip(notebooksIn(folder), folder, DIST);
  expect(shipments.map(({ name, range }) => `${name}@${range}`).sort()).toEqual([
    "@scope/types@*",
    "by-module@*",
    "by-written@*",
    "chosen@2",
    "computed@1.0.0",
    "outer@1.0.0",
    "ranged@^3",
  ]);
  expect(shipments.at(-1).preferred).toEqual(recordOf("1.0.0").packages.outer.dependencies);
});

test("what is shipped has the recorded dependencies and types, and an import that fails stops nothing", async ({
  folder,
}) => {
  const registry = await startMockRegistry(THIS_YEAR);
  writeFiles(folder, { "a.ipynb": RECORDED_NOTEBOOK, "b.ipynb": notebookOf("import 'absent'") });
  const shipped = await ship(folder, await packagesToShip(notebooksIn(folder), folder, DIST), registry.url);
  expect(shipped.map(idOf)).toEqual(["@types/outer@1.0.0", "inner@1.0.0", "outer@1.0.0"]);
  registry.close();
});

test("a browser's lock takes a recorded dependency only where it fits", async () => {
  const needs = { a: { b: "^1", c: "^2" } };
  const find = async (name, range) => ({
    name,
    version: range.replace(/^\^(\d)/, "$1.9.0"),
    dependencies: needs[name],
  });
  const lock = await addRoot(
    emptyLock(),
    { alias: "a", name: "a", range: "1.0.0", preferred: ["b@1.2.0", "c@1.0.0"] },
    find,
  );
  expect(Object.keys(lock.packages)).toEqual(["a@1.0.0", "b@1.2.0", "c@2.9.0"]);
  const withB = await addRoot(emptyLock(), { alias: "b", name: "b", range: "1.5.0" }, find);
  const shared = await addRoot(withB, { alias: "a", name: "a", range: "1.0.0", preferred: ["b@1.2.0"] }, find);
  expect(shared.packages["a@1.0.0"].links.b).toBe("b@1.5.0");
});

test("a record holds names and versions and nothing else, and a later format is left alone", () => {
  const good = { version: "1.0.0-rc.1", dependencies: ["@a/b@2.0.0"] };
  const bad = [
    null,
    "1.0.0",
    { version: "latest" },
    { version: "file:../x" },
    { ...good, dependencies: ["b"] },
    { ...good, dependencies: "b@1.0.0" },
  ];
  for (const entries of [...bad.map((entry) => ({ bad: entry })), { "--force": good }, { "a/b": good }]) {
    const { packages, fault } = readRecord({ format: 1, packages: { good, ...entries } });
    expect([[...packages.keys()], fault]).toEqual([["good"], expect.stringContaining(Object.keys(entries)[0])]);
  }
  for (const stored of [3, [], { packages: [] }]) expect(readRecord(stored).fault).toContain("damaged");
  const later = { format: 2, packages: { good } };
  expect(readRecord(later)).toEqual({ packages: new Map(), fault: expect.stringContaining("newer tsnb") });
  expect(withRecorded(later, { other: good })).toBe(later);
  expect(withRecorded(undefined, {})).toBeUndefined();
  expect(withRecorded({ note: 1, packages: { good } }, { a: good })).toEqual({
    note: 1,
    format: 1,
    packages: { a: good, good },
  });
});
