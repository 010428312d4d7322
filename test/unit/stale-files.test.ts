// Which changes to files make their readers stale.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { edit, FrontEnd, opened } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

test("adding to a file, moving it, removing it and asking for it all count", async ({ kernel }) => {
  const START = "import fs from 'node:fs'; fs.writeFileSync('a.txt', 'a')";
  const READ = "fs.existsSync('a.txt') ? fs.readFileSync('a.txt', 'utf8') : 'gone'";
  for (const [change, expected] of [
    ["await fs.promises.appendFile('a.txt', 'b')", "'ab'"],
    ["fs.writeFileSync('a.txt', 'b', { flag: 'a' })", "'ab'"],
    ["await new Promise<void>((done) => fs.createWriteStream('a.txt', { flags: 'a' }).end('b', done))", "'ab'"],
    ["fs.writeSync(fs.openSync('a.txt', fs.constants.O_WRONLY | fs.constants.O_APPEND), 'b')", "'ab'"],
    ["fs.writeSync(fs.openSync('a.txt', fs.constants.O_RDWR), 'b', 1)", "'ab'"],
    ["fs.truncateSync('a.txt')", "''"],
    ["fs.renameSync('a.txt', 'b.txt')", "'gone'"],
    ["fs.rmSync('a.txt')", "'gone'"],
  ]) {
    const notebook = await opened(kernel, START, change, READ);
    await notebook.run(1);
    await notebook.press();
    expect([notebook.outputs[2], await notebook.marks()], change).toEqual([expected, []]);
    await edit(notebook, 1, change, "0");
    expect(notebook.outputs[2], change).toBe("'a'");
  }
});

test("files, modules and data count, whoever changes them", async ({ start, folder }) => {
  const kernel = await start({
    "a.csv": "n\n1\n",
    "deep.ts": "export const n = 1",
    "lib.ts": "export * from './deep.ts'",
    "a.txt": "1",
  });
  const notebook = await opened(
    kernel,
    "import rows from './a.csv'",
    "import { n } from './lib.ts'",
    "import { readFile, appendFile } from 'node:fs/promises'\nconst word = await readFile('a.txt', 'utf8')",
    "rows[0].n",
    "n",
    "word",
    "%%writefile own.ts\nexport const own = 1",
    "(await import('./own.ts')).own",
    "void (await readFile('log.txt').catch(() => {}))",
    "await appendFile('log.txt', 'more')",
  );
  for (const [name, text, ran] of [
    ["a.csv", "n\n22\n", [0, 3]],
    ["deep.ts", "export const n = 22", [1, 4]],
    ["a.txt", "22", [2, 5]],
  ]) {
    writeFileSync(join(folder, name), text);
    expect((await notebook.marks())[0]).toBe(`${ran[0]}: ${name} has changed`);
    expect(await notebook.press()).toEqual(ran);
    expect(notebook.outputs[ran[1]]).toContain("22");
  }
  expect(await edit(notebook, 6, "1", "2")).toEqual([6, 7]);
  expect(notebook.outputs[7]).toBe("2");

  notebook.cells.push(FrontEnd.cell("import { late } from './late'\nlate"));
  await notebook.run(10);
  writeFileSync(join(folder, "late.ts"), "export const late = 3");
  expect(await notebook.press()).toEqual([10]);
});
