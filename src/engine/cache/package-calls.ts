import ts from "typescript";
import { importOf } from "../../cell/declarations.ts";
import { assignmentTo } from "../../cell/references.ts";
import { bare, resultStatement } from "../../cell/syntax.ts";
import { bindingFor, type BoundCell } from "../../checker/bind.ts";
import { isPath } from "../../modules/specifiers.ts";
import type { Section } from "../../state/model.ts";
import type { NotebookState } from "../../state/notebook-state.ts";

/** For each notebook, by the package's name: where it was first set up. `%reset` does not unload a package. */
const setUp = new WeakMap<NotebookState, Map<string, string>>();

/** A call whose value is dropped, as `marked.use(plugin)`, was made to change what the package keeps to itself. */
export function notePackageCalls(state: NotebookState, { cell, source }: Section, hadResult: boolean): void {
  const known = setUp.get(state) ?? new Map<string, string>();
  setUp.set(state, known);
  const shown = hadResult ? resultStatement(cell.tree) : undefined;
  for (const reference of cell.references) {
    const specifier = specifierOf(cell, reference);
    if (!specifier || isPath(specifier) || !isForEffect(reference.node, shown)) continue;
    const name = /^(?:npm:)?((?:@[^/]+\/)?[^/@]+)/.exec(specifier)?.[1] ?? specifier;
    if (!known.has(name)) known.set(name, source.label);
  }
}

/** The label of the cell that has set a package up, if any has. */
export function whoSetUp(state: NotebookState, name: string): string | undefined {
  return setUp.get(state)?.get(name);
}

/** Whether a name is called, or a member of it is called or assigned, with nothing done with the value. */
export function isForEffect(name: ts.Node, shown?: ts.Statement): boolean {
  let [node, isCalled] = [name, false];
  for (; ; node = node.parent) {
    const { parent } = node;
    const isStep =
      ts.isCallExpression(parent) || ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
    const isWrapper =
      ts.isAwaitExpression(parent) || ts.isVoidExpression(parent) || bare(parent as ts.Expression) !== parent;
    if (!(isStep && parent.expression === node) && !isWrapper) break;
    isCalled ||= ts.isCallExpression(parent);
  }
  return (
    assignmentTo(node) !== undefined || (isCalled && ts.isExpressionStatement(node.parent) && node.parent !== shown)
  );
}

function specifierOf(cell: BoundCell, reference: BoundCell["references"][number]): string | undefined {
  const binding = reference.reads ? bindingFor(cell, reference) : undefined;
  return binding?.kind === "import" ? importOf(binding)?.specifier : undefined;
}
