// What the kernel answers a front end that shows it the document. test/support/staleness.ts has the same in a browser.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT } from "../support/environment.ts";
import { edit, FrontEnd, loadEdits, opened } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

test("each edit of the examples ends as a fresh run does, whether or not it was run", async ({ kernel }) => {
  for (const { before, edits } of loadEdits()) {
    for (const { position, after } of edits) {
      const { outputs } = await opened(kernel, ...after);
      for (const isRun of [false, true]) {
        const notebook = await opened(kernel, ...before);
        notebook.cells[position].text = after[position];
        if (isRun) await notebook.run(position);
        const planned = (await notebook.marks()).map((mark) => parseInt(mark));
        const ran = await notebook.press();
        expect(notebook.outputs, after.join(" / ")).toEqual(outputs);
        expect(ran, after.join(" / ")).toEqual(planned);
        expect(ran).not.toContain(after.indexOf("'apart'"));
      }
    }
  }
});

test("each mark says why", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const rows = [1]",
    "rows.length",
    "rows.push(2)",
    "const total = rows.length",
    "total",
  );
  const { cells } = notebook;
  const [made, , pushing] = cells.map(({ label }) => label);
  cells[2].text = "rows.push(3)";
  expect(await notebook.marks()).toEqual([
    `0: ${pushing} needs rows as this cell leaves it`,
    "2: its code has changed since it ran",
    "3: rows is changed by a cell that was edited",
    "4: rows is changed by a cell that was edited, and total depends on it",
  ]);
  cells[2].text = "rows.push(2)";
  expect(await notebook.marks()).toEqual([]);

  await notebook.run(2);
  expect((await notebook.marks()).slice(1)).toEqual(["2: rows had been changed by an earlier run of this cell"]);
  expect(await notebook.press()).toEqual([0, 2]);
  await notebook.run(1);
  expect(await notebook.marks()).toContain("1: rows had been changed by a cell below");
  await notebook.press();

  const [deleted] = cells.splice(2, 1);
  expect(await notebook.marks()).toContain("2: rows was changed by a cell that was deleted");
  cells.splice(2, 0, deleted);
  expect(await notebook.marks()).toEqual([]);
  cells.splice(3, 0, FrontEnd.cell("rows.pop()"), FrontEnd.cell("console.log(rows)"));
  expect((await notebook.marks()).slice(0, 2)).toEqual([
    `3: ${cells[5].label} needs rows as this cell leaves it`,
    "5: rows is changed by a cell above that has not run",
  ]);
  cells.splice(3, 2);
  cells[0].label = made;
  expect((await notebook.marks())[0]).toBe("0: its output is not that of its last run");
});

test("an edit to a cell with several declarations runs only the readers of the one that changed", async ({
  kernel,
}) => {
  const setup = "import path from 'node:path'\nconst a = 1\nconst b = 2\ntype T = 1\nfunction f(t: T) { return a }";
  const notebook = await opened(kernel, setup, "a", "b", "f(1)", "path.sep", "function g() { return b * 2 }");
  expect(await edit(notebook, 0, "b = 2", "b = 3")).toEqual([0, 2]);
  expect(await edit(notebook, 0, "a = 1", "a = 4")).toEqual([0, 1, 3]);
  notebook.cells[0].text = notebook.cells[0].text.replace("b = 3", "b = 'text'");
  expect((await notebook.run(0)).text).not.toContain("no longer");
  expect(await notebook.marks()).toContain("5: its code no longer fits b");
});

test("a value that differs from run to run makes its readers stale, and one that does not, not", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const same = [1].map(String)",
    "const other = [Math.random()]",
    "same[0]",
    "other[0]",
  );
  await notebook.run(0);
  await notebook.run(1);
  expect(await notebook.marks()).toEqual(["3: other was declared again"]);
});

test("settings count for the cells below alone, and Run All leaves no mark the second time either", async ({
  start,
}) => {
  const kernel = await start({ "sub/n.txt": "inner", "n.txt": "outer" });
  const read = "await (await fetch('./n.txt')).text()";
  const notebook = await opened(
    kernel,
    "%reset\n%tsconfig noImplicitAny=false",
    "function f(x) {}",
    "%typecheck warn",
    "Math.nope",
    read,
  );
  await notebook.runAll();
  expect(await notebook.marks()).toEqual([]);

  notebook.cells.splice(4, 0, FrontEnd.cell("%cd sub"));
  expect(await notebook.press()).toEqual([4, 5]);
  expect(notebook.outputs[5]).toBe("'inner'");
  notebook.cells.splice(4, 1);
  notebook.cells.splice(2, 1);
  await notebook.press();
  await notebook.press();
  expect(notebook.outputs.slice(2)).toEqual(["CompileError", "'outer'"]);
  notebook.cells[0].text = "%reset\n%tsconfig noImplicitAny=true";
  expect(await notebook.press()).toEqual([0, 1]);
  expect(notebook.outputs[1]).toBe("CompileError");
});

test("what was stale before a restart stays so, and waits for the button", async ({ kernel }) => {
  const notebook = await opened(kernel, "const n = 1", "const m = n", "m", "'apart'");
  notebook.cells[0].text = "const n = 2";
  await notebook.run(0);
  await notebook.restart();
  expect(await notebook.marks()).toEqual([
    "0: a cell below needs n as this cell leaves it",
    "1: it was stale before the kernel restarted",
    "2: it was stale before the kernel restarted",
  ]);
  expect(await notebook.press({ isAutomatic: true })).toEqual([]);
  expect(await notebook.press()).toEqual([0, 1, 2]);
  expect(notebook.outputs[2]).toBe("2");
  expect(await notebook.marks()).toEqual([]);
});

test("after a restart, a cell says what it lacks, and just those cells are run", async ({ kernel }) => {
  const texts = [
    "const rate = 2",
    "const other = 1",
    "const rows = [1]",
    "table(rows)",
    "rows.push(2)",
    "const f = () => rate",
    "rows.length * f()",
  ];
  const notebook = await opened(kernel, ...texts);
  await notebook.restart();
  expect(await notebook.marks()).toEqual([]);
  expect((await notebook.run(6)).error).toContain(
    "'rows' is declared in a cell above, which has not run in this kernel",
  );
  expect((await notebook.plan()).at(-1).lacksNames).toBe(true);
  expect(await notebook.press({ only: notebook.cells[6].id })).toEqual([0, 2, 4, 5, 6]);
  expect(notebook.outputs[6]).toBe("4");
  expect(await notebook.marks()).toEqual([]);

  await notebook.restart();
  notebook.cells[0].text = "const rate = 3";
  expect(await notebook.marks()).toEqual([
    "0: its code has changed since it ran",
    "2: a cell below needs rows as this cell leaves it",
    "4: a cell below needs rows as this cell leaves it",
    "5: a cell below needs f as this cell leaves it",
    "6: rate comes from a cell that was edited, and f depends on it",
  ]);
  notebook.cells.push(FrontEnd.cell("%stale"));
  await notebook.plan();
  expect((await notebook.run(7)).text).toContain("Code cell 1: its code has changed since it ran");
});

test("running stale cells after each run leaves alone what is being edited, and what was stopped", async ({
  kernel,
}) => {
  const notebook = await opened(
    kernel,
    "const n = 1",
    "n * 2",
    "const m = n",
    "m",
    "console.log('begun'); while (n > 1);",
  );
  const { cells } = notebook;
  [cells[0].text, cells[2].text] = ["const n = 2", "const m = n +"];
  await notebook.run(0);
  void kernel.printed("begun").then(() => kernel.interrupt());
  await notebook.run(4);
  expect(await notebook.press({ isAutomatic: true })).toEqual([1]);
  expect((await notebook.marks()).at(-1)).toBe("4: it was stopped before it had finished");
});

test("a cell that is typed in while the button runs waits, and so do those that rest on it", async ({ kernel }) => {
  for (const typed of ["const m = n +", "const ", "const m = 7"]) {
    const notebook = await opened(kernel, "const n = 1", "const m = n", "m", "n * 2");
    notebook.cells[0].text = "const n = 2";
    expect(await notebook.press({}, () => (notebook.cells[1].text = typed)), typed).toEqual([0, 3]);
    expect(await edit(notebook, 1, typed, "const m = n + 1")).toEqual([1, 2]);
    expect(notebook.outputs).toEqual(["", "", "3", "4"]);
  }
});

test("an automatic run leaves the reader of a name whose declaration is being typed over", async ({ kernel }) => {
  const notebook = await opened(kernel, "const total = 1", "total");
  notebook.cells[0].text = "const tot";
  expect(await notebook.press({ isAutomatic: true })).toEqual([]);
});

test("Run All leaves no mark on the site's notebooks", async ({ kernel, folder }) => {
  cpSync(join(ROOT, "lite/files/examples"), folder, { recursive: true });
  for (const name of ["tour", "penguins"]) {
    const { cells } = JSON.parse(readFileSync(join(folder, `${name}.ipynb`), "utf8"));
    const notebook = await opened(
      kernel,
      ...cells.filter(({ outputs }) => outputs).map(({ source }) => source.join("")),
    );
    expect(await (await notebook.runAll()).marks(), "the second time").toEqual([]);
  }
});
