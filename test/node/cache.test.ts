import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { sources } from "../../src/hosts/node/disk/disk-files.ts";
import { folderFor } from "../../src/hosts/node/disk/folders.ts";
import { IS_WINDOWS, ROOT } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";
import { STORED_CELLS } from "../support/stored.ts";

const valuesOf = (folder) => folderFor("values", sources.realpath(folder));

test("entries of format 1 open whole", async ({ start, folder }) => {
  cpSync(join(ROOT, "test/fixtures/cache-1"), valuesOf(folder), { recursive: true });
  const kernel = await start();
  for (const { code, text } of STORED_CELLS) expect((await kernel.run(code)).text.trim()).toBe(text);
});

test("an entry is private, and a damaged one is computed again", async ({ kernel, folder }) => {
  await kernel.run("let turn = 0; const get = () => cache('k', () => ['some text', ++turn]); await get()");
  const path = join(valuesOf(folder), readdirSync(valuesOf(folder))[0]);
  // Windows has no such modes.
  const modes = [path, valuesOf(folder)].map((each) => statSync(each).mode & 0o777);
  if (!IS_WINDOWS) expect(modes).toEqual([0o600, 0o700]);

  const damages = [
    (bytes) => bytes.subarray(0, -3),
    (bytes) => bytes.fill("X", bytes.indexOf("some"), bytes.indexOf("some") + 1),
    () => Buffer.alloc(0),
    () => Buffer.from("null\n"),
  ];
  for (const [index, damage] of damages.entries()) {
    writeFileSync(path, damage(readFileSync(path)));
    const outcome = await kernel.run("(await get())[1]");
    expect([outcome.result, outcome.stream("stderr")]).toEqual([String(index + 2), expect.stringContaining("damaged")]);
  }
});

test("storage that cannot be written warns, and the value is still returned", async ({ start, folder }) => {
  const kernel = await start({ blocked: "" }, { env: { TSNB_CACHE_DIR: join(folder, "blocked") } });
  const outcome = await kernel.run("await cache('k', () => 5)");
  expect([outcome.result, outcome.stream("stderr")]).toEqual(["5", expect.stringContaining('Could not store "k"')]);
});

test("two writers and a kill in mid-write leave no torn entry", async ({ start, folder }) => {
  mkdirSync(valuesOf(folder), { recursive: true });
  const writers = [await start(), await start()];
  for (const [index, writer] of writers.entries()) {
    void writer.run(`for (;;) await cache('k', () => new Uint8Array(2e7).fill(${index}), { ttl: 0 })`);
  }
  const reader = await start();
  const read =
    "new Set((await cache('k', () => new Uint8Array(2e7), { ttl: 1e9 })).filter((_, i) => i % 1e5 === 0)).size";
  for (let turn = 0; turn < 6; turn++) {
    if (turn === 4) {
      await expect.poll(() => readdirSync(valuesOf(folder)).join(), { intervals: [2] }).toContain(".tmp");
      for (const { pid } of writers) process.kill(pid, "SIGKILL");
    }
    expect((await reader.run(read)).text.trim()).toBe("1");
  }
});
