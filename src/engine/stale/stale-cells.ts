import ts from "typescript";
import type { Space } from "../../cell/declarations.ts";
import type { BoundCell } from "../../checker/bind.ts";
import { nodeAt, type Problem } from "../../checker/problems.ts";
import type { StaleCell, StaleQuestion, TypedCell } from "../../common/editor-help.ts";
import { type CellSources, findSources } from "../../stale/cell-sources.ts";
import { lastDone, recordOutside } from "../../stale/history.ts";
import { isName, type Key, kindOf, nameOf, RESULT } from "../../stale/keys.ts";
import { before, objectsOf } from "../../stale/ledger.ts";
import { plan, type Step } from "../../stale/plan.ts";
import { staleByRunOrder } from "../../stale/run-order.ts";
import type { DocumentCell } from "../../stale/trace.ts";
import { moduleOf } from "../../state/notebook-state.ts";
import type { Layout } from "../document/lay-out.ts";
import type { Parts } from "../notebook.ts";
import { SETTINGS } from "./cell-trail.ts";
import { FileStamps } from "./file-stamps.ts";
import { withForecasts } from "./forecasts.ts";
import { ReachedData } from "./reached-data.ts";
import type { Staleness } from "./staleness.ts";
import { WidgetPositions } from "./widget-positions.ts";

type Needs = Parts<"platform" | "state" | "compiler" | "runtime">;

/** Puts the front end's document and the kernel's history to the plan, and acts on what it says. */
export class StaleCells implements Staleness {
  readonly files: FileStamps;
  readonly reached: ReachedData;
  readonly widgets: WidgetPositions;
  onChange: (() => void) | undefined;
  readonly #notebook: Needs;
  readonly #layout: Layout;
  readonly #isRunning: () => boolean;
  /** As the front end last showed it. */
  #document: Pick<StaleQuestion, "cells" | "saved"> = { cells: [] };
  #next: Step | undefined;

  constructor(notebook: Needs, layout: Layout, isRunning: () => boolean) {
    this.files = new FileStamps(notebook.platform, notebook.state.history);
    this.reached = new ReachedData(notebook.state.history.ledger);
    this.widgets = new WidgetPositions(notebook.state.history, () => {
      if (this.#document.cells.length > 0) this.onChange?.();
    });
    this.#notebook = notebook;
    this.#layout = layout;
    this.#isRunning = isRunning;
  }

  async plan(question: StaleQuestion): Promise<StaleCell[]> {
    this.#document = { cells: question.cells, saved: question.saved };
    // Files are not compared while a cell runs, since its own writes would count as edits from outside.
    if (!this.#isRunning()) await this.files.refresh();
    this.widgets.refresh();
    const steps = this.#plan(question);
    if (question.isRunning) this.#next = steps[0];
    return steps.map(({ id, reason, isNeeded, lacksNames }) => ({ id, reason, isNeeded, lacksNames }));
  }

  sourcesOf(cells: TypedCell[]): CellSources[] {
    return findSources(
      withForecasts(cells, this.#layout, () => true),
      this.#notebook.state.history,
    );
  }

  async list(asking: string | undefined): Promise<string[]> {
    const { state, runtime } = this.#notebook;
    state.noteStrayAssignments(await runtime.call("takeAssigned", undefined));
    await this.files.refresh();
    this.widgets.refresh();
    const { cells, saved } = this.#document;
    // The cell with `%stale` is left out, or it would list itself as edited.
    const stale =
      this.#positionOf(asking) < 0
        ? staleByRunOrder(state.history, state.unrecorded).filter(({ id }) => id !== asking)
        : this.#plan({ cells: cells.filter(({ id }) => id !== asking), saved });
    const now = before(state.history.ledger);
    return stale.map(({ id, reason }) => {
      const runs = state.history.runs.get(id) ?? [];
      const keys = runs.flatMap(({ writes }) =>
        writes.filter((entry) => isName(entry.key) && now(entry.key) === entry),
      );
      const names = [...new Set(keys.map(({ key }) => nameOf(key)))].join(", ");
      return `${runs[0]?.label ?? `Code cell ${this.#positionOf(id) + 1}`}${names && ` (${names})`}: ${reason}`;
    });
  }

  isRepeating(cell: string | undefined, text: string): boolean {
    return (
      cell !== undefined && this.#next?.id === cell && this.#notebook.state.history.runs.get(cell)?.[0]?.text === text
    );
  }

  async prepareFor(cell: string | undefined): Promise<void> {
    const forgets = this.#next?.id === cell ? (this.#next?.forgets ?? []) : [];
    this.#next = undefined;
    for (const key of forgets) await this.#forget(key);
    if (cell !== undefined) this.#renewModules(cell);
  }

  isBelow(cell: string | undefined, other: string | undefined): boolean {
    return this.#positionOf(other) >= 0 && this.#positionOf(cell) > this.#positionOf(other);
  }

  adviseOnUnknown(name: string, cell: string | undefined): string | undefined {
    const above = withForecasts(this.#document.cells, this.#layout, () => true).slice(
      0,
      Math.max(0, this.#positionOf(cell)),
    );
    const last = above.findLast(
      ({ forecast }) => forecast.resets || forecast.writes.some(({ key }) => isName(key) && nameOf(key) === name),
    );
    const isDeclared = last?.forecast.writes.some(
      ({ key, how }) => isName(key) && nameOf(key) === name && how === "declared",
    );
    return isDeclared
      ? `'${name}' is declared in a cell above, which has not run in this kernel.\n"Run stale cells" runs the cells that this one needs.`
      : undefined;
  }

  adviseOnEdits(cell: BoundCell, { start }: Problem): string | undefined {
    const { state, compiler } = this.#notebook;
    const now = before(state.history.ledger);
    const statement = ts.findAncestor(nodeAt(cell.tree, start), (node) => node.parent === cell.tree);
    for (const { name, node, space } of statement && !cell.isRoot ? cell.references : []) {
      if (node.pos < (statement?.pos ?? 0) || node.end > (statement?.end ?? 0) || cell.declares.has(name)) continue;
      const entry = now(`${space === "type" ? "type" : "value"} ${name}`);
      const edited = entry?.reaches.find((key) => kindOf(key) === "file" && (now(key)?.time ?? 0) > entry.time);
      if (!edited) continue;
      const label = state.history.runs.get(entry?.cell ?? "")?.[0]?.label;
      return `${compiler.modules.labelOf(nameOf(edited))} has changed since '${name}' was imported. Run ${label} again to import it anew.`;
    }
    return undefined;
  }

  #plan({ cells, saved, only, isAutomatic, editedSince }: StaleQuestion): Step[] {
    const { history } = this.#notebook.state;
    const isAsSaved =
      cells.length === saved?.length &&
      cells.every(({ id, text, wasStale }, at) => !wasStale && id === saved[at]?.id && text === saved[at].text);
    const comparesSaved =
      saved !== undefined && !isAsSaved && cells.some(({ id, hasRun }) => hasRun && !history.runs.has(id));
    // As in a notebook that has just been opened, whose cells then need not even be parsed.
    if (history.runs.size === 0 && !comparesSaved && only === undefined) return [];
    const hasRunAsItIs = ({ id, text }: TypedCell): boolean => !comparesSaved && lastDone(history, id)?.text === text;
    const forecast = (some: TypedCell[]): DocumentCell[] => withForecasts(some, this.#layout, hasRunAsItIs);
    return plan(
      { saved: comparesSaved ? forecast(saved) : undefined, cells: forecast(cells), only, isAutomatic, editedSince },
      history,
    );
  }

  #positionOf(cell: string | undefined): number {
    return this.#document.cells.findIndex(({ id }) => id === cell);
  }

  async #forget(key: Key): Promise<void> {
    const { platform, state, compiler, runtime } = this.#notebook;
    const version = isName(key) ? state.names.get(nameOf(key), kindOf(key) as Space) : undefined;
    // A class goes as a value and as a type, or code that names it would still compile.
    const spaces = version ? state.names.slotsOf(version).map(({ space }) => space) : [];
    state.remove(version ? [version.name] : [], spaces);
    for (const other of new Set([key, ...spaces.map((space): Key => `${space} ${nameOf(key)}`)])) {
      recordOutside(state.history, other, "removed");
    }
    if (spaces.includes("value")) await runtime.call("forget", [nameOf(key)]);
    else if (key === RESULT) state.lastResult = undefined;
    else if (key === SETTINGS.typecheck) compiler.settings.typecheck = "error";
    else if (key === SETTINGS.options) compiler.settings.clearOverrides();
    else if (key === SETTINGS.autoget) compiler.modules.autoget = true;
    else if (key === SETTINGS.directory) await runtime.configure({ directory: (state.directory = platform.directory) });
  }

  /** A module is evaluated once. So where cells have changed what this one imported from it, it must be made anew. */
  #renewModules(cell: string): void {
    const { state, compiler } = this.#notebook;
    const now = before(state.history.ledger);
    for (const name of state.history.runs.get(cell)?.[0]?.declares ?? []) {
      const version = state.names.get(name, "value");
      const module = version?.run.id === cell ? moduleOf(version) : undefined;
      const objects = module && objectsOf(name, now);
      if (module && objects && now(objects)?.how === "changed") compiler.modules.forget(module);
    }
  }
}
