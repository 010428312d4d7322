/** Makes cells that parse out of blocks that were written to be read. Code keeps its lines. */
import ts from "typescript";
import { type Edited, Edits } from "../../../cell/edits.ts";
import { wantsJsx } from "../../../cell/jsx.ts";
import { parse } from "../../../cell/syntax.ts";
import type { TypedCell } from "../../../common/editor-help.ts";
import type { Engine } from "../../../engine/engine.ts";
import { type BlockCell, withJsx } from "../block-cells.ts";
import { fillPlaceholders, leadOfChain } from "./placeholders.ts";
import { groupAlternatives, isSignature, keepOnly, namesOf, REASONS, withoutFragments } from "./sketches.ts";

/** A block's code with its placeholders filled and its fragments left out. */
export interface Mended {
  cell: BlockCell;
  filled: Edited;
  tree: ts.SourceFile;
  hasCommands: boolean;
  /** Why some of it is left out. */
  reasons: Set<string>;
}

export interface Piece extends TypedCell {
  from: Mended;
}

export function mend(given: BlockCell, { compiler, document }: Engine["typed"]): Mended {
  const { options } = compiler.settings;
  const cell = given.isTsx || wantsJsx(parse(given.text)) ? withJsx(given, options) : given;
  const kind = options.jsx || cell.text.includes("@jsxImportSource") ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const { commands = [], code = "" } = document.layout.layOut([cell], false)[0]?.sketch.parts ?? {};
  // A block with commands was written for tsnb.
  if (commands.length > 0) {
    return {
      cell,
      filled: new Edits(cell.text).apply(),
      tree: parse(code, kind),
      hasCommands: true,
      reasons: new Set(),
    };
  }
  const filled = fillPlaceholders(cell.text, kind);
  const { tree, reason } = withoutFragments(filled.text, kind);
  const reasons = new Set(leadOfChain(cell.text) === undefined ? [] : [REASONS.chain]);
  return { cell, filled, tree, hasCommands: false, reasons: reason ? reasons.add(reason) : reasons };
}

/** The cells to check. Signatures are left out, so that the blocks below them see the real thing. */
export function piecesOf(mended: Mended[], isOfLibrary: (name: string, isType: boolean) => boolean): Piece[] {
  const functions = new Set<string>();
  const isReal = (name: string, isType: boolean): boolean =>
    isOfLibrary(name, isType) || (!isType && functions.has(name));
  return mended.flatMap((from) => {
    const { cell, tree, reasons } = from;
    if (from.hasCommands) return [{ id: cell.id, text: cell.text, from }];
    const statements = tree.statements.filter((statement) => !ts.isEmptyStatement(statement));
    const kept = statements.filter((statement) => !isSignature(statement, isReal));
    if (kept.length < statements.length) reasons.add(REASONS.signature);
    for (const each of kept.filter(ts.isFunctionDeclaration)) {
      if (each.body) namesOf(each).forEach((name) => functions.add(name));
    }
    return groupAlternatives(kept).map((group, index) => ({
      id: `${cell.id}.${index}`,
      text: keepOnly(tree, group),
      from,
    }));
  });
}
