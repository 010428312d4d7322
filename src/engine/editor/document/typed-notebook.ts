import ts from "typescript";
import { analyse, type Cell, referencesIn } from "../../../cell/analyse.ts";
import { isCodeOnly } from "../../../cell/declarations.ts";
import type { CommandLine } from "../../../cell/split.ts";
import { resultStatement } from "../../../cell/syntax.ts";
import {
  bind,
  type Binding,
  type BoundCell,
  isAugmentation,
  isKnown,
  type Meanings,
  type Scope,
  scopeAfter,
} from "../../../checker/bind.ts";
import { settleImportedSpaces } from "../../../checker/imported-spaces.ts";
import { programOf } from "../../../checker/language-service.ts";
import type { Underline, TypedCell } from "../../../common/editor-help.ts";
import { messageOf } from "../../../common/errors.ts";
import { RESULT_NAME } from "../../../common/compiled-code.ts";
import { resultBinding } from "../../../state/last-result.ts";
import { lookAhead, withRevisions } from "../../../state/look-ahead.ts";
import type { Section } from "../../../state/model.ts";
import { NameTable } from "../../../state/name-table.ts";
import { recheck } from "../../../state/recheck.ts";
import { pageScope, withImplicit, withResult } from "../../compiler/compiler.ts";
import { sectionsOf, split } from "../../run/read-cell.ts";
import type { Editing } from "../draft.ts";
import { type Plan, type PlannedCell, Planner } from "./document-plan.ts";
import { Workspace } from "./workspace.ts";

/** A cell as a run from the top would read it. It is kept for as long as its text and all that it sees stay the same. */
export interface ReadCell extends PlannedCell {
  commands: CommandLine[];
  sections: Section[];
  /** Why it cannot be read at all, as for its size. */
  refusal?: string;
  lookups: Map<string, Meanings>;
  /** Present where all cells above have a say in it, and not just the names that it looked up. */
  above?: string;
  /** What it does to earlier code, by declaring a name again that the code uses. */
  effects?: { revised: Map<Binding, Binding>; broken: { cause: string; message: string }[] };
  underlines?: Underline[] | undefined;
}

export interface Walked {
  cells: ReadCell[];
  /** What has been declared at the point where the walk ended. */
  names: NameTable;
  scope: Scope;
}

/** The notebook as it is typed, whatever of it has run. */
export class TypedNotebook {
  readonly workspace: Workspace;
  readonly #notebook: Editing;
  readonly #planner: Planner;
  #cells = new Map<string, ReadCell>();
  #ambient: BoundCell[] = [];

  constructor(notebook: Editing) {
    this.#notebook = notebook;
    this.#planner = new Planner(notebook);
    this.workspace = new Workspace(notebook);
  }

  /** The cell of the notebook that a tree or a binding belongs to. */
  cellWith(tree: ts.SourceFile): ReadCell | undefined {
    return [...this.#cells.values()].find(({ sections }) => sections.some(({ cell }) => cell.tree === tree));
  }

  /**
   * Goes through the cells from the top, and reads again those that an edit has touched. It ends `at` a cell, with
   * that one read but not yet declared, or `after` one.
   */
  async walk(
    typed: TypedCell[],
    pause: () => Promise<void> | undefined,
    end: { at?: string; after?: string | undefined },
  ): Promise<Walked> {
    await this.#notebook.compiler.settings.refresh();
    const plan = this.#planner.plan(typed);
    const hasChanged = await this.workspace.update(plan);
    const texts = new Map(typed.map(({ id, text }) => [id, text]));
    this.#cells = new Map(hasChanged ? [] : [...this.#cells].filter(([id]) => texts.has(id)));
    this.#refreshAmbient(texts);

    const names = new NameTable();
    const above: ReadCell[] = [];
    const scope = this.#scopeOver(names, plan);
    for (const planned of plan.cells) {
      await pause();
      forget(names, planned.forgets);
      let cell = this.#cells.get(planned.id);
      if (!cell || !isCurrent(cell, planned, scope, above)) {
        cell = await this.#read(planned, plan, { names, scope, cells: above });
        this.#cells.set(planned.id, cell);
        this.#refreshAmbient(texts);
      }
      if (cell.id !== end.at) await this.#declare(cell, names, above);
      above.push(cell);
      if (cell.id === end.at || cell.id === end.after) break;
    }
    return { cells: above, names, scope };
  }

  /** A name that no cell has falls back on the kernel, which may have it from a cell that is gone. */
  #scopeOver(names: NameTable, plan: Plan): Scope {
    const typed = withImplicit(names, this.workspace.implicit);
    const kernel = this.#notebook.state.names;
    return {
      lookup: (name) => {
        const { value, type } = typed.lookup(name);
        if (value || type || !isKnown(kernel, name) || plan.declares(name)) return { value, type };
        return kernel.lookup(name);
      },
    };
  }

  async #read(planned: PlannedCell, plan: Plan, { names, scope: outer, cells: above }: Walked): Promise<ReadCell> {
    const read: ReadCell = { ...planned, commands: [], sections: [], lookups: new Map() };
    let scope: Scope = {
      lookup: (name) => read.lookups.set(name, outer.lookup(name)).get(name) as Meanings,
    };
    let parts;
    try {
      parts = split(this.#notebook, planned.text, scope);
    } catch (error) {
      return { ...read, refusal: messageOf(error) };
    }
    read.commands = parts.commands;
    const { checker } = this.workspace;
    const setting = { directory: planned.directory, options: plan.options };
    for (const { text, role } of sectionsOf(parts)) {
      const analysed = analyse(text, setting);
      scope = await this.#withUndeclared(analysed, scope, read, above);
      let cell = bind(analysed, role === "page" ? pageScope(scope) : scope);
      const revised = role === "memorized" ? (await lookAhead(checker, names, cell)).revised : undefined;
      if (revised?.size) {
        scope = withRevisions(scope, revised);
        cell = bind(analyse(text, setting), scope);
      }
      const source = { label: "this cell", text: planned.text };
      const section = {
        source,
        role,
        cell,
        written: cell,
        unchanged: [],
        codeHolders: plainCodeHolders(cell),
        modules: new Map(),
        isSound: false,
      };
      read.sections.push(section);
      if (role === "memorized" && cell.imports.length > 0) {
        await checker.examine(cell, (service) => settleImportedSpaces(programOf(service).getTypeChecker(), cell));
      }
      scope = scopeAfter(cell, scope);
    }
    return read;
  }

  /** Adds what a cell may use without declaring it: imports that it leaves out, and `_`. */
  async #withUndeclared(cell: Cell, scope: Scope, read: ReadCell, above: ReadCell[]): Promise<Scope> {
    const free = new Set(
      cell.references.map(({ name }) => name).filter((name) => !cell.declares.has(name) && !isKnown(scope, name)),
    );
    if (free.size === 0) return scope;
    const imported = new Set(
      [...above.flatMap(({ sections }) => sections.map((section) => section.cell)), cell].flatMap(({ imports }) =>
        imports.map(({ text }) => text),
      ),
    );
    await this.workspace.supply(
      [...free],
      this.workspace.packages.filter((specifier) => imported.has(specifier)),
      read.typecheck !== "error",
    );
    if (!free.has(RESULT_NAME)) return scope;
    read.above = stampOf(above);
    return withResult(scope, (await this.#lastResultOf(above)) ?? this.#notebook.state.lastResult);
  }

  async #lastResultOf(above: ReadCell[]): Promise<BoundCell | undefined> {
    for (const { sections } of above.toReversed()) {
      const last = sections.at(-1);
      if (!last || last.role === "page" || !resultStatement(last.cell.tree)) continue;
      const { cell, symbol } = resultBinding(last.cell);
      const { flags } = await this.workspace.checker.examine(cell, (service) =>
        programOf(service).getTypeChecker().getTypeOfSymbol(symbol),
      );
      if (!(flags & ts.TypeFlags.VoidLike)) return last.cell;
    }
    return undefined;
  }

  async #declare(read: ReadCell, names: NameTable, above: ReadCell[]): Promise<void> {
    const [section] = read.sections;
    if (!section) return;
    const bindings = [...section.cell.bindings.values()];
    const versions = names.declare(section, bindings, { id: read.id, label: "", time: above.length, uses: new Map() });
    const own = new Set(versions);
    const slots = versions
      .flatMap((version) => names.slotsOf(version))
      .filter(({ users }) => [...users].some((user) => !own.has(user)));
    if (slots.length === 0) return;
    if (!read.effects || read.above !== stampOf(above)) {
      const findings = [...(await recheck(this.workspace.checker, names, { slots }))];
      read.above = stampOf(above);
      read.underlines = undefined;
      read.effects = {
        revised: new Map(findings.map(([{ declared }, { binding }]) => [declared, binding])),
        broken: findings.flatMap(
          ([
            { name, uses },
            {
              problems: [first],
            },
          ]) => {
            const cause = uses.find(({ slot }) => slot && slots.includes(slot))?.slot ?? slots[0];
            return first && cause
              ? [
                  {
                    cause: cause.name,
                    message: `'${name}', in a cell above, no longer fits: TS${first.code}: ${first.message}`,
                  },
                ]
              : [];
          },
        ),
      };
    }
    for (const [declared, binding] of read.effects.revised) Object.assign(names.versionOf(declared) ?? {}, { binding });
  }

  #refreshAmbient(texts: Map<string, string>): void {
    const current = [...this.#cells.values()].filter(({ id, text }) => texts.get(id) === text);
    const ambient = current.flatMap(({ sections: [first] }) =>
      first?.cell.tree.statements.some(isAugmentation) ? [first.cell] : [],
    );
    if (ambient.length === this.#ambient.length && ambient.every((cell) => this.#ambient.includes(cell))) return;
    this.#ambient = ambient;
    this.workspace.useAmbient(ambient);
    for (const cell of this.#cells.values()) cell.underlines = undefined;
  }
}

function isCurrent(cell: ReadCell, planned: PlannedCell, scope: Scope, above: ReadCell[]): boolean {
  if (cell.text !== planned.text || cell.directory !== planned.directory || cell.typecheck !== planned.typecheck) {
    return false;
  }
  if (cell.above !== undefined && cell.above !== stampOf(above)) return false;
  for (const [name, seen] of cell.lookups) {
    const { value, type } = scope.lookup(name);
    if (value !== seen.value || type !== seen.type) return false;
  }
  return true;
}

function stampOf(cells: ReadCell[]): string {
  return cells.map(({ sections }) => sections[0]?.cell.id).join();
}

function forget(names: NameTable, forgets: PlannedCell["forgets"]): void {
  if (forgets === "all") return names.clear();
  for (const name of forgets) {
    for (const space of ["value", "type"] as const) names.fill(names.slot(name, space), undefined);
  }
}

/** Without asking the checker, which would mean checking every cell above before any could be completed. */
function plainCodeHolders(cell: BoundCell): Set<string> {
  const holdsCode = (binding: Binding): boolean =>
    isCodeOnly(binding) ||
    referencesIn(cell, binding).some(({ timing, node }) => timing === "later" || ts.isNewExpression(node.parent));
  return new Set([...cell.bindings.values()].filter(holdsCode).map(({ name }) => name));
}
