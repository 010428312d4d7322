// What JupyterLite gets wrong by itself, with names that people really use.
import { expect } from "@playwright/test";
import { saveFiles, test } from "../support/lite.ts";

test("notebooks of one name, or with a colon in it, each run in their own folder", async ({ lab }) => {
  const metadata = { kernelspec: { name: "tsnb", display_name: "tsnb" } };
  const empty = JSON.stringify({ cells: [], metadata, nbformat: 4, nbformat_minor: 5 });
  const paths = ["a/index.ipynb", "b/index.ipynb", "a/Lesson 1: intro.ipynb"];
  await saveFiles(lab, "course", Object.fromEntries(paths.map((path) => [path, empty])));
  const seen = await lab.evaluate(async (paths) => {
    const panels = [];
    for (const path of paths) {
      panels.push(await jupyterapp.commands.execute("docmanager:open", { path: `course/${path}` }));
      await panels.at(-1).sessionContext.ready;
    }
    const seen = [];
    for (const { sessionContext } of panels) {
      const { kernel, name } = sessionContext.session;
      const { content } = await kernel.requestExecute({ code: "", user_expressions: { at: "process.cwd()" } }).done;
      seen.push(`${content.user_expressions.at.data["text/plain"]} ${name}`);
    }
    for (const panel of panels) panel.dispose();
    await jupyterapp.serviceManager.sessions.shutdownAll();
    return seen;
  }, paths);
  expect(seen).toEqual(["'/course/a' index.ipynb", "'/course/b' index.ipynb", "'/course/a' Lesson 1: intro.ipynb"]);
});

test("a folder with odd names in it is moved whole, or not at all", async ({ kernel }) => {
  const run = async (code) => {
    const { result, error } = await kernel.run(code);
    return result ?? error;
  };
  const listing = "(await fs.readdir('.', { recursive: true })).sort().join()";
  await run("import * as fs from 'node:fs/promises'; await fs.mkdir('d#1/é?', { recursive: true })");
  await run("await fs.writeFile('d#1/100%.txt', 'all'); await fs.writeFile('d#1/é?/a.bin', Uint8Array.of(255))");
  expect(await run(`await fs.rename('d#1', 'e'); ${listing}`)).toBe("'e,e/100%.txt,e/é?,e/é?/a.bin'");
  expect(await run("await fs.rename('e', '5%')")).toContain("nothing was moved");
  expect(await run(`await fs.rename('e/100%.txt', 'e/all.txt'); ${listing}`)).toBe("'e,e/all.txt,e/é?,e/é?/a.bin'");
  expect(await run("[await fs.readFile('e/all.txt', 'utf8'), await fs.readFile('e/é?/a.bin', 'hex')]")).toBe(
    "[ 'all', 'ff' ]",
  );
});
