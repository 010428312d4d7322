import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { parse } from "yaml";
import { runStaleCells } from "../../src/editor/run-stale.ts";
import { ROOT } from "./environment.ts";

let lastId = 0;

/** What a run shows, less the cell's number. Of an error only the kind counts, since its advice depends on the past. */
export function outputOf(outcome) {
  return outcome.reply.status === "ok" ? `${outcome.stream("stdout")}${outcome.result ?? ""}` : outcome.reply.ename;
}

/** A notebook on a screen, as the editor's extension keeps it. */
export class FrontEnd {
  constructor(kernel, texts = []) {
    this.kernel = kernel;
    this.cells = texts.map((text) => FrontEnd.cell(text));
  }

  static cell(text) {
    return { id: `cell-${++lastId}`, text };
  }

  get outputs() {
    return this.cells.map(({ output }) => output);
  }

  async plan(scope = {}) {
    const cells = this.cells.map(({ id, text, label, hasRun, wasStale }) => ({ id, text, label, hasRun, wasStale }));
    const reply = await this.kernel.askEditor("stale", { cells, saved: this.saved, ...scope });
    expect(reply.status, reply.evalue).toBe("ok");
    return reply.answer;
  }

  /** Each as `position: reason`. */
  async marks(scope) {
    return (await this.plan(scope)).map(({ id, reason }) => `${this.#positionOf(id)}: ${reason}`);
  }

  async run(position) {
    const cell = this.cells[position];
    const outcome = await this.kernel.run(cell.text, { cell: cell.id });
    return Object.assign(cell, {
      outcome,
      output: outputOf(outcome),
      label: `In[${outcome.reply.execution_count}]`,
      hasRun: true,
      wasStale: false,
    }).outcome;
  }

  /** Goes on after an error. */
  async runAll() {
    for (const position of this.cells.keys()) await this.run(position);
    return this;
  }

  /** Presses "Run stale cells", and gives the positions of the cells that ran. `meanwhile` follows each run. */
  async press(scope = {}, meanwhile = () => {}) {
    const ran = [];
    await runStaleCells(scope, {
      cells: () => this.cells,
      plan: (step) => this.plan(step),
      run: async (id) => {
        ran.push(this.#positionOf(id));
        const { reply } = await this.run(ran.at(-1));
        await meanwhile();
        return reply.status === "ok";
      },
    });
    return ran;
  }

  async restart() {
    for (const { id, isNeeded } of await this.plan()) this.cells[this.#positionOf(id)].wasStale ||= !isNeeded;
    this.saved = this.cells.map(({ id, text }) => ({ id, text }));
    await this.kernel.restart();
  }

  #positionOf(id) {
    return this.cells.findIndex((cell) => cell.id === id);
  }
}

/** The notebooks of test/edits.yaml, each with its edits: the position of the cell, and all cells' texts afterwards. */
export function loadEdits() {
  const EDIT = /«([^¦]*)¦([^»]*)»/g;
  return parse(readFileSync(join(ROOT, "test/edits.yaml"), "utf8")).map(({ name, cells }) => {
    const before = cells.map((text) => text.replace(EDIT, "$1"));
    const edits = cells.flatMap((text, position) =>
      [...text.matchAll(EDIT)].map(({ index }) => ({
        position,
        after: before.with(
          position,
          text.replace(EDIT, (_, old, fresh, at) => (at === index ? fresh : old)),
        ),
      })),
    );
    return { name, before, edits };
  });
}

/** A notebook of these cells in an emptied kernel, after a Run All that has left no mark. */
export async function opened(kernel, ...texts) {
  await kernel.run("%reset");
  const notebook = await new FrontEnd(kernel, texts).runAll();
  expect(notebook.cells.map(({ outcome }) => outcome.error).join("")).toBe("");
  expect(await notebook.marks(), texts.join(" / ")).toEqual([]);
  return notebook;
}

/** Edits a cell without running it, presses the button, and gives the positions of the cells that ran. */
export async function edit(notebook, position, from, to) {
  const cell = notebook.cells[position];
  expect(cell.text).toContain(from);
  cell.text = cell.text.replace(from, to);
  const ran = await notebook.press();
  expect(await notebook.marks()).toEqual([]);
  return ran;
}
