import ts from "typescript";
import type { Declared } from "../../cell/declarations.ts";
import { rewrite, type Surroundings } from "../../emit/rewrite.ts";
import { transpile } from "../../emit/transpile.ts";
import type { Script } from "../../common/contract.ts";
import type { Part } from "../memory.ts";
import type { Notebook } from "../notebook.ts";
import { chain, throughEdits, throughSourceMap } from "../errors/positions.ts";

/** Compiles a part, or `only` some of its declarations. */
export function emitScript({ captured, tracebacks }: Notebook, part: Part, only?: Declared[]): Script {
  const { cell, code, unit, options } = part;
  const starts = only?.flatMap(({ nodes }) =>
    nodes.map((node) => (ts.findAncestor(node, ts.isImportDeclaration) ?? node).getStart()),
  );
  const request = { code: code.text, options, only: starts && new Set(starts) };
  const javascript = transpile(request).outputText;

  const all = [...unit.declared.values()];
  const published = part.isLocal ? [] : (only ?? all).filter(({ hasValue }) => hasValue);
  const lookup: Surroundings["lookup"] = (name) => {
    const binding = unit.used.get(name);
    return (unit.declared.get(name) ?? binding)?.hasValue ? (binding?.implies ?? "notebook") : undefined;
  };
  const rewritten = rewrite(javascript, {
    declared: new Map(published.map((declared) => [declared.name, declared])),
    types: new Set(all.filter(({ hasValue }) => !hasValue).map(({ name }) => name)),
    lookup,
    captured,
    isMutable(name) {
      const own = unit.declared.get(name);
      return !(own && part.isLocal) && /^(let|var)$/.test((own ?? unit.used.get(name))?.kind ?? "");
    },
  });

  const locate = chain(
    throughEdits(rewritten, javascript),
    throughSourceMap(mapMaker(request)),
    throughEdits(code, cell.text),
  );
  return { ...tracebacks.register(rewritten.text, cell, locate), location: unit.file.fileName };
}

/** Apart from `emitScript`, so that the closure, which lasts, does not hold on to the syntax tree. */
function mapMaker(request: Parameters<typeof transpile>[0]): () => string {
  return () => transpile(request, true).sourceMapText ?? "";
}
