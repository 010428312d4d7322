import ts from "typescript";
import type { BoundCell } from "../checker/bind.ts";
import { nodeAt, type Problem } from "../checker/problems.ts";
import type { Use, Version } from "./model.ts";
import type { NameTable } from "./name-table.ts";

/**
 * "'Row' is not assignable to 'Row'" helps nobody. Where an error names a type that has been declared again, and
 * its statement uses something made with the old one, this adds which cells to run again.
 */
export function explainOutdatedType(names: NameTable, cell: BoundCell, problem: Problem): Problem {
  const statement = ts.findAncestor(nodeAt(cell.tree, problem.start), (node) => node.parent === cell.tree);
  const within = cell.references.filter(
    ({ node }) => statement && statement.pos <= node.pos && node.end <= statement.end,
  );
  const uses = names.usesOf(cell, within);
  const mentioned = new Set(problem.message.match(/[\p{ID_Continue}$]+/gu));
  const trails = new Map<Version, Version[]>();
  const visit = ({ version }: Use, trail: Version[]): void => {
    if (version && !trails.has(version)) trails.set(version, [version, ...trail]);
  };
  // What the statement takes from its own cell leads on to that cell's other references.
  for (const use of uses.length < within.length ? [...uses, ...names.usesOf(cell)] : uses) visit(use, []);

  for (const [version, trail] of trails) {
    for (const use of version.uses) {
      const old = use.version;
      const own = old && cell.bindings.get(old.name);
      const isRedeclaredHere = own?.spaces.includes("type") ?? false;
      const newer = old?.declared.spaces.includes("type") ? names.get(old.name, "type") : undefined;
      if (old && newer && (newer !== old || isRedeclaredHere) && mentioned.has(old.name)) {
        const where = isRedeclaredHere ? "this cell" : newer.run.label;
        return { ...problem, message: `${problem.message}\n${advice(old, where, trail, isRedeclaredHere)}` };
      }
      visit(use, trail);
    }
  }
  return problem;
}

function advice(old: Version, where: string, trail: Version[], isRedeclaredHere: boolean): string {
  const cells = [...new Set(trail.map(({ run }) => run.label))].join(", then ");
  const first = isRedeclaredHere ? `Declare '${old.name}' in a cell of its own, and run` : "Run";
  return (
    `There are two versions of '${old.name}': ${old.run.label} declared one, and ${where} another. ` +
    `'${trail.at(-1)?.name}' still has the old one. ${first} ${cells} again.`
  );
}
