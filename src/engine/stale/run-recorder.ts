import type { Cell } from "../../cell/analyse.ts";
import { classOf } from "../../cell/declarations.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import type { ObjectReport, ObjectWatch, Outcome, WidgetRead } from "../../common/contract.ts";
import { withoutAttributes } from "../../common/import-attributes.ts";
import { isInPackage, isUrl } from "../../modules/specifiers.ts";
import { type Declarer, findChanges } from "../../stale/changes/find-changes.ts";
import { type Observed, type PastEntry, recordOutside, recordRun, rewind, type Run } from "../../stale/history.ts";
import { isName, isObjects, type Key, nameOf, objectsKey, RESULT } from "../../stale/keys.ts";
import { before, lastOfEach, type Lookup, objectsOf } from "../../stale/ledger.ts";
import { type Outline, outline } from "../../stale/outline.ts";
import type { CellRun, Section, Version } from "../../state/model.ts";
import type { Effect } from "../commands/effects.ts";
import type { Parts } from "../notebook.ts";
import { globalWrites, mayHaveObjects, SETTINGS, trailOf } from "./cell-trail.ts";
import { type Observations, observedWrites } from "./observed-writes.ts";

type Needs = Parts<"platform" | "state" | "compiler" | "stale">;

/** Gathers what one run reads and leaves behind, and adds it to the history. */
export class RunRecorder {
  readonly #notebook: Needs;
  readonly #run: CellRun;
  readonly #text: string;
  readonly #cell: string;
  readonly #before: Lookup<PastEntry>;
  readonly #effects: Effect[] = [];
  readonly #code: Cell[] = [];
  readonly #reads = new Set<Key>();
  readonly #imports = new Map<string, Key[]>();
  readonly #touched = { read: new Set<string>(), probed: new Set<string>(), written: new Set<string>() };
  readonly #reports: ObjectReport[] = [];
  readonly #widgets = new Map<string, WidgetRead>();
  readonly #assigned = new Set<string>();
  readonly #others: Observed[] = [];
  #declared: Observations["declared"] = { fresh: [], restated: [] };
  #isMemorized = false;
  #hasCompiled = false;
  #result: "primitive" | "object" | undefined;
  #survey: { outline: Outline; inputs: Key[] } | undefined;

  constructor(notebook: Needs, run: CellRun, text: string) {
    const { history } = notebook.state;
    this.#notebook = notebook;
    this.#run = run;
    this.#text = text;
    this.#cell = run.id ?? `run-${history.clock}`;
    this.#before = before(history.ledger);
  }

  async noteEffect(effect: Effect, apply: () => Promise<void>): Promise<void> {
    const { state, stale } = this.#notebook;
    const isRepeated = effect.kind === "options" && state.history.runs.get(this.#cell)?.[0]?.text === this.#text;
    // Setting the same options again changes nothing, so it is as if they had not been set the first time.
    if (isRepeated && this.#before(SETTINGS.options)?.cell === this.#cell) rewind(state.history, SETTINGS.options);
    if (effect.kind === "write" && effect.appends) await stale.files.refresh([effect.path]);
    try {
      await apply();
    } catch (error) {
      // A command that fails still has inputs: `%rm x` becomes stale once a cell above declares `x`.
      const { reads, mentions } = trailOf([effect], outline([], false), { hasCode: false, specifiers: [] });
      for (const key of [...reads, ...mentions]) this.#reads.add(key);
      throw error;
    }
    this.#effects.push(effect);
    if (effect.kind === "write") await stale.files.accept([effect.path]);
    if (effect.kind !== "reset") return;
    const keys = [...state.history.ledger.keys()].filter((key) => (isName(key) || key === RESULT) && this.#before(key));
    for (const key of keys) recordOutside(state.history, key, "removed");
  }

  noteCode(code: Cell, role: Section["role"]): void {
    if (this.#code.length === 0) this.#isMemorized = role === "memorized";
    this.#code.push(code);
    this.#survey = undefined;
  }

  /** What becomes of code that has type errors depends on `%typecheck`. */
  noteProblems(): void {
    this.#reads.add(SETTINGS.typecheck);
  }

  noteCompiled(): void {
    this.#hasCompiled = true;
  }

  /** Takes the ids of the modules that each specifier leads to. They are looked at now, as they are being read. */
  async noteImports(modules: Map<string, string[]>): Promise<void> {
    const { watched } = this.#notebook.compiler.modules;
    const unseen = new Set<string>();
    for (const [specifier, ids] of modules) {
      const paths = ids
        .map(withoutAttributes)
        .filter((id) => !isUrl(id) && (watched.choiceFor(id) ?? !isInPackage(id)));
      const keys = [...new Set(paths)].map((path): Key => `file ${path}`);
      for (const key of keys) {
        if (!this.#reads.has(key) && !this.#touched.written.has(nameOf(key))) unseen.add(nameOf(key));
      }
      for (const path of unseen) this.#reads.add(`file ${path}`);
      this.#imports.set(specifier, keys);
    }
    if (unseen.size > 0) await this.#notebook.stale.files.refresh([...unseen]);
  }

  /** For one that running code imports. */
  noteModule(id: string): Promise<void> {
    return this.noteImports(new Map([[`module ${id}`, [id]]]));
  }

  watchFor({ role, cell }: Section): ObjectWatch {
    const { outline, inputs } = this.#surveyed();
    const groups = new Set(inputs.filter(isObjects));
    // The runtime finds no way from `push = rows.push.bind(rows)` to `rows`, so it is given that name too.
    const holders = [...groups].map(this.#before).filter((entry) => entry?.nature === "hidden");
    const held = holders.flatMap((entry) => entry?.reaches.filter(isObjects) ?? []);
    const names = new Set([...inputs.filter((key) => key.startsWith("value ")), ...held].map(nameOf));
    const read = [...names].flatMap((name): ObjectWatch["read"] => {
      const group = objectsOf(name, this.#before);
      return group && groups.has(group) ? [[name, group]] : [];
    });
    const own = this.#reports.flatMap(({ made }) => made.map(({ key }) => key));
    const declared =
      role === "memorized" ? outline.names.filter(mayHaveObjects).map(({ declared }) => declared.name) : [];
    const classes =
      role === "memorized" ? [...cell.declares.values()].filter((each) => each.kind === "enum" || classOf(each)) : [];
    return {
      read,
      groups: [...groups, ...own],
      declared,
      classes: classes.map(({ name }) => name),
      prefix: objectsKey(this.#cell, ""),
    };
  }

  noteOutcome(outcome: Outcome, keepsResult: boolean): void {
    const { objects, assigned, files, widgets, result, isResultObject, directory } = outcome;
    for (const read of widgets) if (!this.#widgets.has(read.id)) this.#widgets.set(read.id, read);
    if (objects) this.#reports.push(objects);
    for (const name of assigned) this.#assigned.add(name);
    for (const how of ["read", "probed"] as const) {
      for (const path of files[how]) if (!this.#touched.written.has(path)) this.#touched[how].add(path);
    }
    for (const path of files.written) this.#touched.written.add(path);
    if (keepsResult && result) this.#result = isResultObject ? "object" : "primitive";
    const { state, platform } = this.#notebook;
    if (directory !== state.directory && directory !== platform.sources.realpath(state.directory)) {
      this.#others.push({ key: SETTINGS.directory, how: "declared", reaches: [] });
      this.#reads.add(SETTINGS.directory);
    }
  }

  noteDeclared(declared: { fresh: Version[]; restated: Version[] }): void {
    this.#declared = declared;
  }

  async finish(failure: "failed" | "stopped" | undefined): Promise<void> {
    const { state, stale } = this.#notebook;
    const { id, label } = this.#run;
    const probed = [...this.#touched.probed].filter(
      (path) => !this.#touched.read.has(path) && !this.#reads.has(`file ${path}`),
    );
    const [read, written] = [[...this.#touched.read, ...probed], [...this.#touched.written]];
    if (read.length + written.length > 0) {
      await Promise.all([
        stale.files.refresh(read.filter((path) => !written.includes(path))),
        stale.files.accept(written),
      ]);
      for (const key of [SETTINGS.directory, ...read.map((path): Key => `file ${path}`)]) this.#reads.add(key);
    }
    for (const read of this.#widgets.values()) this.#reads.add(stale.widgets.noteRead(read));

    const { outline, inputs } = this.#surveyed();
    const specifiers = this.#code.flatMap(({ imports }) => imports.map(({ text }) => text));
    const trail = trailOf(this.#effects, outline, { hasCode: this.#code.length > 0, specifiers });
    const writes = [...trail.writes, ...(this.#hasCompiled ? this.#writesOfCode(outline, inputs, !failure) : [])];
    // A run with no cell id and no writes can never be stale or make another so, and is not recorded.
    if (id === undefined && writes.length === 0) return;
    const failed = this.#hasCompiled ? "threw" : "refused";
    const facts: Omit<Run<Observed>, "time"> = {
      cell: this.#cell,
      hasId: id !== undefined,
      label,
      text: this.#text,
      ending: failure === "failed" ? failed : (failure ?? "done"),
      reads: [...new Set([...trail.reads, ...this.#reads])],
      probed,
      mentions: trail.mentions,
      own: trail.own,
      declares: outline.names.map(({ declared }) => declared.name),
      writes: lastOfEach(writes),
    };
    state.unrecorded.deletedCells.delete(this.#cell);
    stale.reached.noteWrites(writes);
    recordRun(state.history, facts);
  }

  #surveyed(): { outline: Outline; inputs: Key[] } {
    if (this.#survey) return this.#survey;
    const outlined = outline(this.#code, this.#isMemorized);
    return (this.#survey = { outline: outlined, inputs: this.#notebook.stale.reached.inputsOf(outlined) });
  }

  #writesOfCode(outline: Outline, inputs: Key[], isDone: boolean): Observed[] {
    const { state } = this.#notebook;
    const own = new Set(outline.names.map(({ declared }) => declared.name));
    const isReached = (name: string): boolean =>
      inputs.includes(`variable ${name}`) || outline.overwrites.includes(name);
    const assigned = [...this.#assigned].filter((name) => !own.has(name));
    state.noteStrayAssignments(assigned.filter((name) => !isReached(name)));
    const ofNames = observedWrites({
      outline: isDone ? outline : { ...outline, overwrites: [] },
      inputs,
      before: this.#before,
      reports: this.#reports,
      declared: this.#declared,
      assigned: assigned.filter(isReached),
      suspects: this.#findSuspects(inputs),
      filesOf: (specifier) => this.#imports.get(specifier) ?? [],
    });
    const ofFiles = [...this.#touched.written].map((path): Observed => ({
      key: `file ${path}`,
      how: "changed",
      reaches: [],
    }));
    const ofGlobals = globalWrites(outline, (name) => this.#before(`value ${name}`) !== undefined);
    return [...ofNames, ...ofFiles, ...ofGlobals, ...this.#others, ...this.#resultWrites(inputs)];
  }

  /** A result is not looked into, so it may hold whatever its cell read or made. */
  #resultWrites(inputs: Key[]): Observed[] {
    if (this.#result !== "object") return this.#result ? [{ key: RESULT, how: "declared", reaches: [] }] : [];
    const key = objectsKey(this.#cell, RESULT_NAME);
    const made = this.#reports.flatMap((report) => report.made.map((group) => group.key as Key));
    return [
      {
        key,
        how: "declared",
        nature: "hidden",
        reaches: [
          ...inputs.filter((other) => isObjects(other) && this.#before(other)?.nature !== "code"),
          ...made,
        ].filter((other) => other !== key),
      },
      { key: RESULT, how: "declared", reaches: [key] },
    ];
  }

  /**
   * The objects that the code may have changed, going by its syntax. Only those count that the runtime could not see
   * whole.
   */
  #findSuspects(inputs: Key[]): Key[] {
    const unseen = new Set(this.#reports.flatMap((report) => report.unseen));
    const hasNoReport = this.#reports.length === 0;
    const doubtful = inputs.filter(
      (key) => isObjects(key) && (hasNoReport || unseen.has(key) || this.#before(key)?.nature === "hidden"),
    );
    if (doubtful.length === 0) return [];
    const { names } = this.#notebook.state;
    const declarerOf: Declarer = (name) => names.get(name, "value")?.section.written;
    const { changes } = findChanges(this.#code, declarerOf, { gaveNoResult: this.#result === undefined });
    return changes.flatMap((name) => objectsOf(name, this.#before) ?? []).filter((key) => doubtful.includes(key));
  }
}
