import { analyse, type Cell } from "../../cell/analyse.ts";
import { isMutable } from "../../cell/declarations.ts";
import { type Binding, meaningsIn } from "../../checker/bind.ts";
import type { Script } from "../../common/contract.ts";
import type { AddHooks } from "../../debugger/target.ts";
import { emitCell, withOnly } from "../../emit/emit-cell.ts";
import type { Surroundings } from "../../emit/rewrite.ts";
import type { Section } from "../../state/model.ts";
import { chain, throughEdits, throughSourceMap } from "../errors/positions.ts";
import type { Parts } from "../notebook.ts";

/** Compiles a section, or `only` some of its declarations. */
export function compileScript(
  notebook: Parts<"state" | "tracebacks" | "debugger">,
  section: Section,
  only?: Binding[],
): Script {
  const { cell, role } = section;
  const published =
    role === "memorized" ? (only ?? [...cell.bindings.values()]).filter(({ hasValue }) => hasValue) : [];
  return compile(notebook, section, only ? withOnly(cell, only) : cell, published, {
    addHooks: notebook.debugger.hooksForCell(section),
  });
}

/** Compiles `text`, which has parts of a section's tree in their places, to run in the context of the section's script. */
export function compileCopy(
  notebook: Parts<"state" | "tracebacks">,
  section: Section,
  text: string,
  addHooks: AddHooks,
): Script {
  return compile(notebook, section, analyse(text, section.cell), [], { addHooks, isLinked: true });
}

function compile(
  { state, tracebacks }: Parts<"state" | "tracebacks">,
  { source, cell, role, ownMethods }: Section,
  compiling: Cell,
  published: Binding[],
  debugging: Pick<Surroundings, "addHooks" | "isLinked">,
): Script {
  const { code, tree } = cell;
  const all = [...cell.bindings.values()];
  const emitted = emitCell(compiling, {
    declared: new Map(published.map((declared) => [declared.name, declared])),
    types: new Set(all.filter(({ hasValue }) => !hasValue).map(({ name }) => name)),
    exposed: published.map(({ name }) => name).filter((name) => state.captures.wasUsedAhead(name)),
    lookup(name) {
      const { value } = meaningsIn(cell, name);
      if (!value?.hasValue) return undefined;
      return value.resultOf ? "result" : (value.implies ?? "notebook");
    },
    ownMethods,
    isImport: (name) => meaningsIn(cell, name).value?.kind === "import",
    isPrivate(name) {
      const { value } = meaningsIn(cell, name);
      const isLocal = value?.cell === cell && role !== "memorized";
      return value !== undefined && isMutable(value) && !isLocal && !state.captures.has(name);
    },
    ...debugging,
  });

  const { compiled } = emitted;
  const toSource = chain(...(compiled ? [throughSourceMap(compiled.makeMap)] : []), throughEdits(code, source.text));
  const locate = chain(throughEdits(emitted, compiled?.text ?? code.text), toSource);
  const debug = emitted.hooks?.describe(toSource);
  return { location: tree.fileName, debug, ...tracebacks.register(emitted.text, source, locate) };
}
