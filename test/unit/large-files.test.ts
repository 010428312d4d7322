import { truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect } from "@playwright/test";
import { files } from "../../src/hosts/node/disk/disk-files.ts";
import { SHOWN_AFTER_MS } from "../../src/modules/data-files.ts";
import { test } from "../support/in-process.ts";

test("a slow import shows a bar, stops with the variables kept, and can be run again", async ({ start }) => {
  const slowDisk = { ...files, read: (path) => setTimeout(SHOWN_AFTER_MS).then(() => files.read(path)) };
  const kernel = await start({ "big.csv": `n,word\n${"12345,some\n".repeat(1_500_000)}` }, { files: slowDisk });
  await kernel.run("const kept = 7");
  const cell = 'import big from "./big.csv"; big.length + kept';
  void kernel.next(({ content }) => content.data?.["text/html"]?.includes("<progress")).then(() => kernel.interrupt());
  const stopped = await kernel.run(cell);
  expect(stopped.error).toContain("Interrupt");
  expect(stopped.text).toMatch(/Reading big\.csv [█░]{20} \d+%/);
  expect(stopped.text).not.toContain("Read big.csv");
  const again = await kernel.run(cell);
  expect([again.result, again.text.includes("Read big.csv (16.5 MB)")]).toEqual(["1500007", true]);
});

test("a file past the limit is refused without being read", async ({ start, folder }) => {
  const read = [];
  const kernel = await start(
    { "vast.csv": "n\n1\n" },
    { files: { ...files, read: (path) => (read.push(path), files.read(path)) } },
  );
  truncateSync(join(folder, "vast.csv"), 600_000_000);
  const { error } = await kernel.run('import vast from "./vast.csv"');
  expect(error).toContain("vast.csv has 600 MB, and the limit for a data file is 500 MB");
  expect(read).toEqual([]);
});
