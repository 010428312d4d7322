import { expect, test as base } from "@playwright/test";
import { readSetting } from "../../src/cli/documents/set-option.ts";
import { pageOf } from "../support/documents.ts";
import { CLI, exec, temporaryFolder, writeFiles } from "../support/environment.ts";

const test = base.extend({ folder: ({}, use) => temporaryFolder(use) });

test("--set reads a number as people write it, and never another than was written", () => {
  const numberIn = (text) => readSetting(`n=${text}`).values.find((value) => !/^"|\dn$/.test(value));
  const read = { ".5": "0.5", "-.5": "-0.5", "5.": "5", "+3": "3", "007": "7", "1_000": "1000", "0xff": "255" };
  for (const [text, source] of Object.entries({ ...read, ".5e3": "500", "-Infinity": "-Infinity" })) {
    expect(numberIn(text), text).toBe(source);
  }
  for (const text of [
    "",
    ".",
    "1,5",
    "1.2.3",
    "1 2",
    "1_",
    "1e999",
    "+9007199254740993",
    "0x2e000000000000001",
    "1+1",
  ]) {
    expect(numberIn(text), text).toBeUndefined();
  }
});

test("--set keeps a type that the cell has no name for", async ({ folder }) => {
  writeFiles(folder, {
    "settings.ts": `interface Options { size: number }
      type Mode = "fast" | "slow"
      enum Colour { Red = "red", Blue = "blue" }
      export const defaults = { mode: "fast" as Mode, colour: Colour.Red as Colour }
      export async function load(): Promise<Options> { throw new Error("the default was run") }
      export const use = (options: Options, mode: Mode, ...colours: Colour[]) => [options.size, mode, colours].join()`,
    "a.md": pageOf(
      `import { defaults, load, use } from "./settings"
      interface Options { other: string }
      const options = await load(), mode = defaults.mode, share = 0.25
      const first = defaults.colour, second = defaults.colour`,
      "console.log(use(options, mode, first, second), share)",
    ),
  });
  const run = (...given) =>
    exec("node", [CLI, "run", "a.md", ...given.flatMap((each) => ["--set", each])], { cwd: folder });
  expect(await run('options={"size": 3}', "mode=slow", "share=.5", "first=blue", "second=Blue")).toMatchObject({
    stdout: "3,slow,blue,blue 0.5\n",
  });
  expect((await run('options={"other": "x"}')).stderr).toContain(
    "does not fit the type of 'options', which is Options",
  );
  expect((await run("mode=medium")).stderr).toContain("does not fit the type of 'mode'");
});
