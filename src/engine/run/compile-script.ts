import { isMutable } from "../../cell/declarations.ts";
import { type Binding, meaningsIn } from "../../checker/bind.ts";
import type { Script } from "../../common/contract.ts";
import { emitCell, withOnly } from "../../emit/emit-cell.ts";
import type { Section } from "../../state/model.ts";
import { chain, throughEdits, throughSourceMap } from "../errors/positions.ts";
import type { Parts } from "../notebook.ts";

/** Compiles a section, or `only` some of its declarations. */
export function compileScript(
  { state, tracebacks }: Parts<"state" | "tracebacks">,
  section: Section,
  only?: Binding[],
): Script {
  const { source, cell, role } = section;
  const { code, tree } = cell;
  const all = [...cell.bindings.values()];
  const published = role === "memorized" ? (only ?? all).filter(({ hasValue }) => hasValue) : [];
  const emitted = emitCell(only ? withOnly(cell, only) : cell, {
    declared: new Map(published.map((declared) => [declared.name, declared])),
    types: new Set(all.filter(({ hasValue }) => !hasValue).map(({ name }) => name)),
    exposed: published.map(({ name }) => name).filter((name) => state.captures.wasUsedAhead(name)),
    lookup(name) {
      const { value } = meaningsIn(cell, name);
      if (!value?.hasValue) return undefined;
      return value.resultOf ? "result" : (value.implies ?? "notebook");
    },
    isImport: (name) => meaningsIn(cell, name).value?.kind === "import",
    isPrivate(name) {
      const { value } = meaningsIn(cell, name);
      const isLocal = value?.cell === cell && role !== "memorized";
      return value !== undefined && isMutable(value) && !isLocal && !state.captures.has(name);
    },
  });

  const { compiled } = emitted;
  const locate = chain(
    throughEdits(emitted, compiled?.text ?? code.text),
    ...(compiled ? [throughSourceMap(compiled.makeMap)] : []),
    throughEdits(code, source.text),
  );
  return { ...tracebacks.register(emitted.text, source, locate), location: tree.fileName };
}
