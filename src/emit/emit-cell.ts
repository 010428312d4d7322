import ts from "typescript";
import { analyse, type Cell } from "../cell/analyse.ts";
import type { Declared } from "../cell/declarations.ts";
import { Edits } from "../cell/edits.ts";
import { blank } from "../cell/syntax.ts";
import { rewrite, rewriteJavaScript, type Rewritten, type Surroundings } from "./rewrite.ts";
import { blankTypes } from "./strip-types.ts";
import { transpile } from "./transpile.ts";

export interface EmittedCell extends Rewritten {
  /** Present where TypeScript compiled the code first. The edits were then made to this. */
  compiled?: { text: string; makeMap(): string };
}

/** Makes a script of a cell: by edits on the tree that it has, unless its syntax needs TypeScript's own emitter. */
export function emitCell(cell: Cell, surroundings: Omit<Surroundings, "keepsResult">): EmittedCell {
  const blanked = blankTypes(cell);
  if (blanked !== undefined) return rewrite(cell, blanked, { keepsResult: true, ...surroundings });
  const request = { code: cell.code.text, options: cell.options };
  const text = transpile(request).outputText;
  const rewritten = rewriteJavaScript(text, { ...surroundings, wasTypeScript: true });
  return { ...rewritten, compiled: { text, makeMap: mapMaker(request) } };
}

/** Apart from `emitCell`, so that the closure, which lasts, does not hold on to the syntax tree. */
function mapMaker(request: Parameters<typeof transpile>[0]): () => string {
  return () => transpile(request, true).sourceMapText ?? "";
}

function isBareImport(statement: ts.Statement): boolean {
  return ts.isImportDeclaration(statement) && !statement.importClause;
}

/** The cell with nothing but some of its declarations and its bare imports, each at the offset that it has in the cell's tree. */
export function withOnly(cell: Cell, declarations: Declared[]): Cell {
  const { text, statements } = cell.tree;
  const kept = new Set(
    declarations.flatMap(({ nodes }) => nodes.map((node) => ts.findAncestor(node, ts.isImportDeclaration) ?? node)),
  );
  const edits = new Edits(text);
  const drop = (start: number, end: number, filler = ""): void =>
    edits.replace(start, end, filler + blank(text.slice(start + filler.length, end)));
  for (const statement of statements.filter((statement) => !kept.has(statement) && !isBareImport(statement))) {
    const variables = ts.isVariableStatement(statement) ? [...statement.declarationList.declarations] : [];
    const last = variables.findLast((variable) => kept.has(variable));
    if (!last) drop(statement.getStart(), statement.end, ";");
    else {
      // Each that goes takes a comma along.
      variables.forEach((variable, index) => {
        if (variable.pos > last.pos) drop(variable.pos - 1, variable.end);
        else if (!kept.has(variable)) drop(variable.getStart(), variables[index + 1]?.pos ?? variable.end);
      });
    }
  }
  return analyse(edits.apply().text, cell);
}
