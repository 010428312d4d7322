import { analyse } from "../cell/analyse.ts";
import { resultStatement } from "../cell/syntax.ts";
import { bind, type Binding, type BoundCell, meaningsIn } from "../checker/bind.ts";
import { SUFFIX, RESULT_NAME } from "../common/compiled-code.ts";

const bindings = new WeakMap<BoundCell, Binding>();

/** What `_` stands for after a cell: a constant with the type of its last expression, awaited. */
export function resultBinding(cell: BoundCell): Binding {
  let binding = bindings.get(cell);
  if (!binding) {
    // Under another name, since the expression may use the `_` before it.
    const text = `const ${RESULT_NAME}${SUFFIX} = await (${resultStatement(cell.tree)?.expression.getText()});`;
    const [own] = bind(analyse(text, cell), { lookup: (name) => meaningsIn(cell, name) }).bindings.values();
    bindings.set(cell, (binding = { ...(own as Binding), name: RESULT_NAME, resultOf: cell }));
  }
  return binding;
}
