import ts from "typescript";
import type { CommandLine } from "../../cell/split.ts";
import { resultStatement } from "../../cell/syntax.ts";
import {
  type Binding,
  type BoundCell,
  isAugmentation,
  isKnown,
  type Meanings,
  type Scope,
} from "../../checker/bind.ts";
import { ifTooSlow } from "../../checker/budget.ts";
import { isDeclarationFile } from "../../checker/declaration-files.ts";
import { programOf } from "../../checker/language-service.ts";
import { withCode } from "../../checker/problems.ts";
import type { TypedCell, Underline } from "../../common/editor-help.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { resultBinding } from "../../state/last-result.ts";
import type { Section } from "../../state/model.ts";
import { NameTable } from "../../state/name-table.ts";
import { recheck } from "../../state/recheck.ts";
import { withImplicit } from "../compiler/compiler.ts";
import type { Parts } from "../notebook.ts";
import { bindSection, prepareForRechecks } from "../pipeline/bind-section.ts";
import type { Pipeline } from "../pipeline/pipeline.ts";
import { sectionsOf, split } from "../pipeline/read-cell.ts";
import type { LaidCell, Layout } from "./lay-out.ts";
import { type Focus, NameIndex } from "./name-index.ts";
import { isSameStage, type Stage, Workspace } from "./workspace.ts";
import { NOTHING_WRITTEN } from "./written-files.ts";

/** A cell as a run from the top would read it. It is kept for as long as its text and all that it sees stay the same. */
export interface ReadCell extends LaidCell {
  stage: Stage;
  pipeline: Pipeline;
  commands: CommandLine[];
  sections: Section[];
  /** Why it cannot be read at all, as for its size. */
  refusal?: string;
  lookups: Map<string, Meanings>;
  /** Present where all cells above have a say in it, and not just the names that it looked up. */
  above?: string;
  isPreparedForRechecks?: true;
  /** What it does to earlier code, by declaring a name again that the code uses. */
  rechecks?: { revised: Map<Binding, Binding>; broken: { cause: string; message: string }[] };
  underlines?: Underline[] | undefined;
}

export interface Walked {
  cells: ReadCell[];
  /** What has been declared at the point where the walk ended. */
  names: NameTable;
  scope: Scope;
}

/** The notebook as it is typed, whatever of it has run. */
export class DocumentModel {
  readonly workspace: Workspace;
  readonly layout: Layout;
  readonly #notebook: Parts<"platform" | "state" | "compiler">;
  #cells = new Map<string, ReadCell>();
  /** Filled by each walk, so that a cell that is kept does not keep the table of an old one. */
  readonly #names = new NameTable();
  readonly #index = new NameIndex();
  #above: ReadCell[] = [];
  /** The ids of the trees of those cells, and which of them are prepared for rechecks. */
  #aboveStamp = "";
  /** What those cells import. */
  readonly #aboveImports = new Set<string>();

  constructor(notebook: Parts<"platform" | "state" | "compiler">, layout: Layout) {
    this.#notebook = notebook;
    this.layout = layout;
    this.workspace = new Workspace(notebook);
  }

  /** The cell of the notebook that a tree belongs to, and its code. */
  find(tree: ts.SourceFile): { id: string; code: BoundCell } | undefined {
    for (const { id, sections } of this.#cells.values()) {
      const code = sections.flatMap(({ cell, written }) => [cell, written]).find((each) => each.tree === tree);
      if (code) return { id, code };
    }
    return undefined;
  }

  /**
   * Goes through the cells from the top, and reads again those that an edit has touched. It ends `at` a cell, with
   * that one read but not yet declared, or `after` one. The workspace is left in that cell's stage. With a `focus`,
   * what a redeclaration does to the cells that have no say in it is left for a later walk.
   */
  async walk(
    typed: TypedCell[],
    pause: () => Promise<void> | undefined,
    end: { at?: string; after?: string | undefined; focus?: Focus | undefined },
  ): Promise<Walked> {
    await this.#notebook.compiler.settings.refresh();
    const laid = this.layout.layOut(typed, true);
    const hasChanged = await this.workspace.update(laid);
    const ids = new Set(typed.map(({ id }) => id));
    this.#cells = new Map(hasChanged ? [] : [...this.#cells].filter(([id]) => ids.has(id)));
    await this.#index.update(laid, pause);

    const [names, above] = [this.#names, (this.#above = [] as ReadCell[])];
    names.clear();
    this.#aboveStamp = "";
    this.#aboveImports.clear();
    const scope = this.#scopeOver(names);
    const unsteady = this.#index.declaredTwice();
    const inFocus = unsteady.size > 0 && end.focus ? this.#index.cellsBehind(end.focus) : undefined;
    for (const next of laid) {
      await pause();
      forget(names, next);
      const stage = stageOf(next, above.at(-1));
      let cell = this.#cells.get(next.id);
      if (!cell || !isCurrent(cell, next, stage, scope, this.#aboveStamp)) {
        this.#cells.set(next.id, (cell = await this.#read(next, stage, scope)));
      }
      if (cell.id !== end.at) {
        // For any other cell this would be a type check in vain, before the first completion below it.
        if (spreadUnsteadiness(cell, unsteady) && (inFocus?.has(cell.id) ?? true)) await this.#prepare(cell);
        await this.#declare(cell);
      }
      above.push(cell);
      this.#aboveStamp += `${cell.sections[0]?.cell.id}${cell.isPreparedForRechecks ? ";" : ","}`;
      for (const specifier of cell.sketch.specifiers) this.#aboveImports.add(specifier);
      if (cell.id === end.at || cell.id === end.after) break;
    }
    if (above.length > 0) this.workspace.enter((above.at(-1) as ReadCell).stage);
    return { cells: above, names, scope: withImplicit(scope, this.workspace.implicit) };
  }

  /** A name that no cell has falls back on the kernel, which may have it from a cell that is gone. */
  #scopeOver(names: NameTable): Scope {
    const kernel = this.#notebook.state.names;
    const isOnlyInKernel = (name: string): boolean =>
      !this.#index.isDeclared(name) && isKnown(kernel, name) && !isKnown(this.workspace.implicit, name);
    return { lookup: (name) => (isOnlyInKernel(name) ? kernel : names).lookup(name) };
  }

  async #read(laid: LaidCell, stage: Stage, outer: Scope): Promise<ReadCell> {
    const lookups = new Map<string, Meanings>();
    const pipeline = this.#pipelineFor(laid, () => void (read.above = this.#aboveStamp));
    const read: ReadCell = { stage, pipeline, commands: [], sections: [], lookups, ...laid };
    let scope: Scope = { lookup: (name) => lookups.set(name, outer.lookup(name)).get(name) as Meanings };
    let parts;
    try {
      parts = split(this.#notebook, laid.text, scope);
    } catch (error) {
      return { ...read, refusal: messageOf(error) };
    }
    read.commands = parts.commands;
    this.workspace.enter(stage);
    const source = { label: "this cell", text: laid.text };
    for (const text of sectionsOf(parts)) {
      const bound = await bindSection(pipeline, source, text, scope).catch((error: unknown) => {
        // A name that several packages have stays unknown, and is underlined as that.
        if (error instanceof UserError) {
          return bindSection({ ...pipeline, mayLack: async () => false }, source, text, scope);
        }
        throw error;
      });
      read.sections.push(bound.section);
      scope = bound.scope;
    }
    const declaresAgain = [...(read.sections[0]?.written.declares.keys() ?? [])].some((name) =>
      isKnown(this.#names, name),
    );
    if (declaresAgain) read.above = this.#aboveStamp;
    return read;
  }

  /** `dependOnAll` is called where the cell turns out to depend on more than the names that it looks up. */
  #pipelineFor(laid: LaidCell, dependOnAll: () => void): Pipeline {
    const { directory, options, typecheck } = laid.surroundings;
    const { workspace } = this;
    return {
      names: this.#names,
      implicit: workspace.implicit,
      charts: this.#notebook.compiler.charts,
      directory,
      options,
      typecheck,
      analyse: (code) => this.#index.analyse(laid, code),
      checkerFor: (role) => (role === "page" ? workspace.pageChecker : workspace.checker),
      prepare: async (cell) => {
        const imported = [...this.#aboveImports, ...cell.imports.map(({ text }) => text)];
        return { packages: imported.filter((specifier) => workspace.packages.has(specifier)), modules: new Map() };
      },
      mayLack: async (names) => !(await workspace.areGlobals(names)),
      lastResult: async () => (dependOnAll(), (await this.#lastResult()) ?? this.#notebook.state.lastResult),
      hasGlobal: async () => false,
      findToRedeclare: async () => [],
      explain: (_, problem) => problem,
    };
  }

  async #lastResult(): Promise<BoundCell | undefined> {
    for (const { sections } of this.#above.toReversed()) {
      const last = sections.at(-1);
      if (!last || last.role === "page" || !resultStatement(last.cell.tree)) continue;
      const { checker } = this.workspace;
      if (checker.unchecked.covers(last.cell)) return last.cell;
      const { cell, symbol } = resultBinding(last.cell);
      const { flags } = await checker
        .examine(cell, (service) => programOf(service).getTypeChecker().getTypeOfSymbol(symbol))
        .catch(ifTooSlow({ flags: ts.TypeFlags.Any }));
      if (!(flags & ts.TypeFlags.VoidLike)) return last.cell;
    }
    return undefined;
  }

  async #prepare(read: ReadCell): Promise<void> {
    const [section] = read.sections;
    if (!section || read.isPreparedForRechecks) return;
    this.workspace.enter(read.stage);
    await prepareForRechecks(read.pipeline, section, checkOnNeed(this.workspace, read.stage, section.cell));
    read.isPreparedForRechecks = true;
  }

  async #declare(read: ReadCell): Promise<void> {
    const [names, [section]] = [this.#names, read.sections];
    if (!section) return;
    const versions = names.declare(section, [...section.cell.bindings.values()], { id: read.id, label: "" });
    const own = new Set(versions);
    const slots = versions
      .flatMap((version) => names.slotsOf(version))
      .filter(({ users }) => [...users].some((user) => !own.has(user)));
    if (slots.length === 0) return;
    if (!read.rechecks || read.above !== this.#aboveStamp) {
      this.workspace.enter(read.stage);
      const findings = [...(await recheck(this.workspace.checker, names, { slots }))];
      const broken = findings.flatMap(([{ name, uses }, { problems }]) => {
        const cause = (uses.find(({ slot }) => slot && slots.includes(slot))?.slot ?? slots[0])?.name ?? "";
        const lead = `'${name}', in a cell above, no longer fits`;
        return problems.slice(0, 1).map((problem) => ({ cause, message: `${lead}: ${withCode(problem)}` }));
      });
      read.above = this.#aboveStamp;
      read.underlines = undefined;
      read.rechecks = { revised: new Map(findings.map(([{ declared }, { binding }]) => [declared, binding])), broken };
    }
    for (const [declared, binding] of read.rechecks.revised) {
      Object.assign(names.versionOf(declared) ?? {}, { binding });
    }
  }
}

/** Most cells are never asked whether they are sound, and checking all would hold up the first completion below them. */
function checkOnNeed(workspace: Workspace, stage: Stage, cell: BoundCell): Section["isSound"] {
  let isSound: boolean | undefined;
  return async () => (isSound ??= (await workspace.within(stage, () => workspace.checker.problems(cell))).length === 0);
}

function stageOf(
  { surroundings: { options, written }, sketch, effects }: LaidCell,
  previous: ReadCell | undefined,
): Stage {
  const last = previous?.stage ?? { options, written: NOTHING_WRITTEN, ambient: [] };
  const code = previous?.sections[0]?.cell;
  const ambient = code?.isAmbient && code.tree.statements.some(isAugmentation) ? [...last.ambient, code] : last.ambient;
  // As in a run, what was imported keeps its types until the next import.
  const looksAtFiles =
    sketch.specifiers.length > 0 || (written !== last.written && [...written.keys()].some(isDeclarationFile));
  const isReset = effects.some(({ effect }) => effect.kind === "reset");
  return { options, written: looksAtFiles ? written : last.written, ambient: isReset ? [] : ambient };
}

function isCurrent(
  cell: ReadCell,
  { text, surroundings }: LaidCell,
  stage: Stage,
  scope: Scope,
  above: string,
): boolean {
  const { directory, typecheck } = cell.surroundings;
  if (cell.text !== text || directory !== surroundings.directory || typecheck !== surroundings.typecheck) return false;
  if (!isSameStage(cell.stage, stage) || (cell.above !== undefined && cell.above !== above)) return false;
  for (const [name, seen] of cell.lookups) {
    const { value, type } = scope.lookup(name);
    if (value !== seen.value || type !== seen.type) return false;
  }
  return true;
}

/** `unsteady` are the names that are declared twice, and those that rest on them. If the cell has one, its own are added. */
function spreadUnsteadiness({ sections: [section] }: ReadCell, unsteady: Set<string>): boolean {
  if (!section || unsteady.size === 0) return false;
  const { bindings, references } = section.cell;
  if (![...bindings.values(), ...references].some(({ name }) => unsteady.has(name))) return false;
  for (const name of bindings.keys()) unsteady.add(name);
  return true;
}

function forget(names: NameTable, { effects }: LaidCell): void {
  for (const { effect } of effects) {
    if (effect.kind === "reset") names.clear();
    for (const name of effect.kind === "remove" ? effect.names : []) {
      for (const space of ["value", "type"] as const) names.fill(names.slot(name, space), undefined);
    }
  }
}
