import ts from "typescript";
import { SUFFIX } from "../common/compiled-code.ts";
import type { Edits } from "../cell/edits.ts";
import { hoistedVariables, holds, isAwait } from "../cell/syntax.ts";

/**
 * Lets each top-level loop work on local copies of the variables that it uses, and writes them back when it ends. A
 * local lives in a register, where a global would box each new float. That is only sound for a variable that no
 * function can see meanwhile, which `isPrivate` tells. Returns the references that stand for the copies.
 */
export function keepInRegisters(
  statements: ts.Statement[],
  references: ts.Identifier[],
  isPrivate: (name: string) => boolean,
  edits: Edits,
): Set<ts.Identifier> {
  const kept = new Set<ts.Identifier>();
  for (const loop of statements.filter((statement) => ts.isIterationStatement(statement, true))) {
    // A stop during an await would never reach the writing back, and a `var` may not share a name with the copy.
    if (holds(loop, isAwait) || hoistedVariables(loop).length > 0) continue;
    const inside = references.filter(({ pos, end, text }) => loop.pos <= pos && end <= loop.end && isPrivate(text));
    const names = [...new Set(inside.map(({ text }) => text))];
    if (names.length === 0) continue;
    edits.around(
      loop,
      `{ let ${names.map((name) => `${name} = ${name}${SUFFIX}`).join(", ")}; try { `,
      ` } finally { ${names.map((name) => `${name}${SUFFIX} = ${name};`).join(" ")} } }`,
    );
    for (const reference of inside) kept.add(reference);
  }
  return kept;
}
