/** An import statement would run its module before the first cell. After any effect, `await import()` keeps the order. */
import ts from "typescript";
import { importOf } from "../../cell/declarations.ts";
import { assignmentTo } from "../../cell/references.ts";
import { hasOwn, isAwait, isCall } from "../../cell/syntax.ts";
import type { Checker } from "../../checker/checker.ts";
import { programOf } from "../../checker/language-service.ts";
import { dataKindOf } from "../../common/import-attributes.ts";
import type { JournalEntry, RunCode } from "../../state/journal.ts";
import { type Names, unusedName } from "./plan-names.ts";

/** The statements that must wait for their turn. Tells `names` how their names are to be reached. */
export async function planLateImports(checker: Checker, journal: JournalEntry[], names: Names): Promise<Set<ts.Node>> {
  const late = new Set<ts.Node>();
  const loadedFirst = new Set<string>();
  let hasActed = false;
  for (const step of journal.flatMap(({ steps }) => steps)) {
    if (typeof step === "string") {
      hasActed ||= !step.startsWith("//");
      continue;
    }
    for (const statement of step.cell.tree.statements.filter(ts.isImportDeclaration)) {
      const specifier = (statement.moduleSpecifier as ts.StringLiteral).text;
      const module = step.modules.get(specifier) ?? specifier;
      if (!hasActed && loadsCode(step, statement)) loadedFirst.add(module);
      const isInert = specifier === "tsnb" || specifier.startsWith("node:") || dataKindOf(module);
      if (!isInert && !loadedFirst.has(module) && loadsCode(step, statement)) late.add(statement);
    }
    hasActed ||= step.cell.tree.statements.some(
      (statement) => !ts.isFunctionLike(statement) && hasOwn(statement, acts),
    );
    await nameLateImports(checker, step, late, names);
  }
  return late;
}

function loadsCode({ cell }: RunCode, statement: ts.ImportDeclaration): boolean {
  const bindings = [...cell.bindings.values()].filter(({ nodes }) =>
    nodes.some((node) => statementOf(node) === statement),
  );
  return bindings.length === 0 || bindings.some(({ hasValue }) => hasValue);
}

function statementOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, ts.isImportDeclaration);
}

/** Whether a node has an effect, or could see one. `Array.prototype.at` counts, since a later import may change it. */
function acts(node: ts.Node): boolean {
  const isMember = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return isCall(node) || isAwait(node) || isMember || ts.isDecorator(node) || assignmentTo(node) !== undefined;
}

async function nameLateImports(checker: Checker, { cell }: RunCode, late: Set<ts.Node>, names: Names): Promise<void> {
  for (const binding of cell.bindings.values()) {
    const named = names.byBinding.get(binding);
    if (!named || binding.kind !== "import" || !binding.hasValue) continue;
    const list = names.byName.get(binding.name) ?? [];
    if (named.isRepeat) named.late = list[list.indexOf(named) - 1]?.late;
    if (named.isRepeat || !binding.nodes.some((node) => late.has(statementOf(node) as ts.Node))) continue;
    const isFixed = await checker.examine(cell, (service) => {
      const { flags, valueDeclaration } = programOf(service).getTypeChecker().getAliasedSymbol(binding.symbol);
      if (!valueDeclaration) return false;
      return (
        !(flags & ts.SymbolFlags.Variable) || (ts.getCombinedNodeFlags(valueDeclaration) & ts.NodeFlags.Const) !== 0
      );
    });
    const isWhole = importOf(binding)?.imported === "*";
    named.late = {
      typeAlias: unusedName(`${named.alias}Type`, names.taken),
      holder: isFixed || isWhole ? undefined : unusedName(`${named.alias}Module`, names.taken),
      isUsedAsType: false,
    };
  }
}
