import ts from "typescript";
import { analyse } from "../cell/analyse.ts";
import { Edits } from "../cell/edits.ts";
import { bind, type Binding, meaningsIn, type Meanings } from "../checker/bind.ts";
import type { Checker } from "../checker/checker.ts";
import { inOriginal, type Problem } from "../checker/problems.ts";
import { SUFFIX } from "../common/compiled-code.ts";
import { isLive, type Use, type Version } from "./model.ts";

export interface CheckedCopy {
  binding: Binding;
  /** By offsets into the version's source. */
  problems: Problem[];
}

/**
 * Checks a copy of one declaration, with each use standing for what `resolve` gives. A copy, since values that were
 * made with the original must keep their types.
 */
export async function checkCopy(
  checker: Checker,
  { name, declared, uses }: Version,
  resolve: (use: Use) => Binding | undefined,
): Promise<CheckedCopy | undefined> {
  const { cell } = declared;
  const ranges = rangesOf(declared);
  if (!ranges) return undefined;
  const edits = new Edits(cell.tree.text);
  let copied = 0;
  for (const [start, end, lead] of ranges) {
    edits.replace(copied, start, lead);
    copied = end;
  }
  edits.replace(copied, cell.tree.text.length, "");

  const scope = new Map<string, Meanings>();
  for (const use of uses) {
    const { reference, slot } = use;
    if (!slot || use.version?.declared === declared) continue;
    // In `{ was: rate, now: () => rate }` one name stands for two versions, so the live one gets another.
    const alias = isLive(use) ? reference.name + SUFFIX : reference.name;
    const isShorthand =
      ts.isShorthandPropertyAssignment(reference.node.parent) && reference.node.parent.name === reference.node;
    if (isLive(use)) edits.after(reference.node.end, isShorthand ? `: ${alias}` : SUFFIX);
    scope.set(alias, { ...scope.get(alias), [slot.space]: resolve(use) });
  }

  const code = edits.apply();
  const copy = bind(analyse(code.text, cell), { lookup: (other) => scope.get(other) ?? meaningsIn(cell, other) });
  const found = inOriginal(cell.code, inOriginal(code, inOriginal(copy.code, await checker.problems(copy))));
  const binding = copy.bindings.get(name);
  return (
    binding && {
      binding: { ...declared, cell: copy, symbol: binding.symbol, revises: declared },
      problems: found.map(withoutOwnName),
    }
  );
}

type Range = [start: number, end: number, lead: string];

/** With their comments. Nothing for a `var` within other statements, which means nothing apart from them. */
function rangesOf({ nodes, additions }: Binding): Range[] | undefined {
  const ranges: Range[] = [];
  for (const node of [...nodes, ...additions].sort((a, b) => a.pos - b.pos)) {
    const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    if (!ts.isSourceFile(statement.parent)) return undefined;
    if (statement === node) ranges.push([node.pos, node.end, ";"]);
    else if (!ts.isVariableStatement(statement)) return undefined;
    else ranges.push([statement.pos, statement.declarationList.declarations.pos, ";"], [node.pos, node.end, " "]);
  }
  return ranges;
}

/** For a name that was removed, the checker suggests what it used to be. */
function withoutOwnName(problem: Problem): Problem {
  return { ...problem, message: problem.message.replace(/^(Cannot find name '([^']+)'\.) Did you mean '\2'\?/, "$1") };
}
