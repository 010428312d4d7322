import ts from "typescript";
import { isMutable } from "../../cell/declarations.ts";
import { type Binding, meaningsIn } from "../../checker/bind.ts";
import type { Script } from "../../common/contract.ts";
import { rewrite } from "../../emit/rewrite.ts";
import { transpile } from "../../emit/transpile.ts";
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
  const { code, options, tree } = cell;
  const starts = only?.flatMap(({ nodes }) =>
    nodes.map((node) => (ts.findAncestor(node, ts.isImportDeclaration) ?? node).getStart()),
  );
  const request = { code: code.text, options, only: starts && new Set(starts) };
  const javascript = transpile(request).outputText;

  const all = [...cell.bindings.values()];
  const published = role === "memorized" ? (only ?? all).filter(({ hasValue }) => hasValue) : [];
  const rewritten = rewrite(javascript, {
    declared: new Map(published.map((declared) => [declared.name, declared])),
    types: new Set(all.filter(({ hasValue }) => !hasValue).map(({ name }) => name)),
    exposed: published.map(({ name }) => name).filter((name) => state.captures.wasUsedAhead(name)),
    lookup(name) {
      const { value } = meaningsIn(cell, name);
      if (!value?.hasValue) return undefined;
      return value.resultOf ? "result" : (value.implies ?? "notebook");
    },
    isPrivate(name) {
      const { value } = meaningsIn(cell, name);
      const isLocal = value?.cell === cell && role !== "memorized";
      return value !== undefined && isMutable(value) && !isLocal && !state.captures.has(name);
    },
  });

  const locate = chain(
    throughEdits(rewritten, javascript),
    throughSourceMap(mapMaker(request)),
    throughEdits(code, source.text),
  );
  return { ...tracebacks.register(rewritten.text, source, locate), location: tree.fileName };
}

/** Apart from `compileScript`, so that the closure, which lasts, does not hold on to the syntax tree. */
function mapMaker(request: Parameters<typeof transpile>[0]): () => string {
  return () => transpile(request, true).sourceMapText ?? "";
}
