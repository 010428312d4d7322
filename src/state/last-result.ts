import type ts from "typescript";
import { analyse } from "../cell/analyse.ts";
import { resultStatement } from "../cell/syntax.ts";
import { bind, type Binding, type BoundCell, EMPTY_SCOPE } from "../checker/bind.ts";
import { UNKNOWN_NAME } from "../checker/unchecked.ts";
import { RESULT_NAME } from "../common/compiled-code.ts";

const bindings = new WeakMap<BoundCell, Binding>();

/** What `_` stands for after a cell: a constant with the type of its last expression, awaited. */
export function resultBinding(cell: BoundCell): Binding {
  let binding = bindings.get(cell);
  if (!binding) {
    const holder = bind(analyse(`const ${RESULT_NAME} = await ${UNKNOWN_NAME};`, cell), EMPTY_SCOPE);
    const own = holder.bindings.get(RESULT_NAME) as Binding;
    const expression = resultStatement(cell.tree)?.expression;
    if (expression && !cell.isUnchecked) {
      // The very node, and no copy of its text: only in its place is `v` narrowed by an `if (!v) throw …` before it.
      Object.assign((own.nodes[0] as ts.VariableDeclaration).initializer as ts.AwaitExpression, { expression });
      Object.assign(holder, { borrowsFrom: cell, mayNeedHost: cell.mayNeedHost });
    }
    bindings.set(cell, (binding = { ...own, resultOf: cell }));
  }
  return binding;
}
