import ts from "typescript";
import type { Edits } from "../../cell/edits.ts";
import type { BoundCell } from "../../checker/bind.ts";
import type { Names } from "./plan-names.ts";

/**
 * A cell's `using file = open()` is disposed of as the cell ends, and a module's only after all cells. So it becomes a
 * `const`, and this gives the block that disposes of it, to stand at the cell's end.
 */
export function deferDisposal({ tree, bindings }: BoundCell, names: Names, edits: Edits): string | undefined {
  const statements: string[] = [];
  for (const { declarationList: list } of tree.statements.filter(ts.isVariableStatement)) {
    if (!(list.flags & ts.NodeFlags.Using)) continue;
    const keyword = list.flags & ts.NodeFlags.Const ? "await using" : "using";
    edits.replace(list.getStart(), list.declarations.pos, "const");
    for (const { name } of list.declarations) {
      const alias = names.byBinding.get(bindings.get(name.getText()))?.alias ?? name.getText();
      statements.push(`${keyword} tsnb$${alias} = ${alias};`);
    }
  }
  return statements.length > 0 ? `{ ${statements.join(" ")} }` : undefined;
}
