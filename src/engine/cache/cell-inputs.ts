import ts from "typescript";
import { referencesIn } from "../../cell/analyse.ts";
import { classOf, type Declared, importOf, isCodeOnly, isMutable, staticStateOf } from "../../cell/declarations.ts";
import { isEvaluated } from "../../cell/references.ts";
import { hasModifier, holds, isCall } from "../../cell/syntax.ts";
import { type Binding, bindingFor, type BoundCell } from "../../checker/bind.ts";
import type { ValueSource } from "../../common/contract.ts";
import { isLive, targetOf, type Use, type Version } from "../../state/model.ts";
import type { NameTable } from "../../state/name-table.ts";
import { moduleOf } from "../../state/notebook-state.ts";
import { referencesAtRun } from "../../state/reach.ts";
import type { Execution } from "../execution.ts";
import { ImportInputs } from "./import-inputs.ts";
import { Incomparable } from "./outside.ts";

export interface Inputs {
  /** Where the runtime finds the values, in an order that does not depend on how the notebook was run. */
  sources: ValueSource[];
  /** The declarations whose values are compared. */
  compared: Map<Version, ValueSource["kind"]>;
  /** The cell's own imports of local modules and data, and every import of a package, by the names that they have. */
  imports: ValueSource[];
  outside: ImportInputs;
  /** The folders that its code takes for its own. */
  folders: string[];
}

/** All that running a cell may read, directly or through functions. Throws unless each is known. */
export async function findInputs(
  execution: Execution<"platform" | "state" | "compiler">,
  cell: BoundCell,
): Promise<Inputs> {
  const { state, compiler } = execution.notebook;
  const outside = new ImportInputs(execution);
  const sources: ValueSource[] = [];
  const imports: ValueSource[] = [];
  const compared: Inputs["compared"] = new Map();
  const { uses, own, entered } = usesAtRun(state.names, cell);
  for (const node of [cell.tree, ...entered.flatMap(({ nodes }) => nodes)]) outside.refuseDynamicImports(node);
  if ([cell, ...entered.map(({ cell }) => cell)].some(({ hasJsx }) => hasJsx)) {
    throw new Incomparable("it uses JSX, whose factory cannot be followed");
  }

  const addImport = async (binding: Binding, { reference }: Pick<Use, "reference">): Promise<void> => {
    const source = importOf(binding);
    if (!source) throw new Incomparable(`it uses ${binding.name}, whose module is not known`);
    const importer = binding.implies ? cell.tree.fileName : binding.cell.tree.fileName;
    const { kind } = await outside.addImport(source, importer, reference);
    if (binding.implies) return;
    if (kind !== "local" && kind !== "data") {
      imports.push({ name: binding.name, kind: kind === "builtin" ? "builtin" : "package" });
    } else if (binding.cell === cell) imports.push({ name: binding.name, kind: "exports" });
  };
  for (const { binding, reference } of own) await addImport(binding, { reference });

  for (const use of uses.filter(({ reference }) => isEvaluated(reference))) {
    const { reference, binding } = use;
    const isOwn = reference.node.getSourceFile() === cell.tree;
    const version = targetOf(use);
    if (!version) {
      if (binding?.resultOf && !isOwn) throw new Incomparable("it calls a function that uses an earlier '_'");
      if (binding?.resultOf) sources.push({ name: reference.name, kind: "result" });
      else if (binding?.implies) await addImport(binding, use);
      else if (!use.slot || !cell.declares.has(reference.name)) outside.addGlobal(reference);
      continue;
    }
    const { name, declared } = version;
    const isCurrent = state.names.get(name, "value") === version;
    // As `size` in `class Grid { static cells = size * size }`, whose value back then is gone.
    if (!isOwn && !isLive(use) && (!isCurrent || isMutable(declared)) && !isPlainCode(declared)) {
      throw new Incomparable(`it uses a declaration that was made from an earlier value of ${name}`);
    }
    if (hasHiddenState(declared)) throw new Incomparable(`${name} keeps values of its own, which cannot be compared`);
    if (compiler.modules.outdated.has(moduleOf(version) ?? "")) {
      throw new Incomparable(`${name} comes from a module that was edited. Import it again`);
    }
    if (declared.kind === "import") await addImport(declared, use);
    if (declared.kind === "declare" && !declared.nodes.some(ts.isVariableDeclaration)) outside.addGlobal(reference);
    const kind = isCurrent ? kindOf(version) : undefined;
    if (!kind) continue;
    compared.set(version, kind);
    sources.push({ name, kind });
  }
  const folders = [...new Set([cell.directory, ...entered.map((binding) => binding.cell.directory)])].sort();
  return { sources: inOrder([...sources, ...outside.sources]), compared, imports: inOrder(imports), outside, folders };
}

/**
 * What a run may use. An earlier function looks a name up when it is called, and may then find the cell's own
 * declaration. `own` are the uses of the cell's imports, and `entered` is the earlier code that it may call.
 */
function usesAtRun(
  names: NameTable,
  cell: BoundCell,
): { uses: Use[]; own: { binding: Binding; reference: Use["reference"] }[]; entered: Binding[] } {
  const references = new Set(referencesAtRun(cell));
  const pending = names.usesOf(cell, [...references]);
  const [uses, own]: [Use[], ReturnType<typeof usesAtRun>["own"]] = [[], []];
  const entered = new Set<Binding>();
  const enterOwn = (binding: Binding, reference: Use["reference"]): void => {
    if (binding.kind === "import") return void own.push({ binding, reference });
    const more = referencesIn(cell, binding).filter((inner) => !references.has(inner));
    for (const inner of more) references.add(inner);
    pending.push(...names.usesOf(cell, more));
    more.forEach(follow);
  };
  const follow = (reference: Use["reference"]): void => {
    const binding = reference.reads ? bindingFor(cell, reference) : undefined;
    if (binding?.cell !== cell) return;
    if (binding.hasValue) enterOwn(binding, reference);
    else pending.push({ reference, binding: undefined, slot: undefined, version: undefined });
  };
  [...references].forEach(follow);

  for (const use of pending) {
    const replacement = isLive(use) ? cell.bindings.get(use.reference.name) : undefined;
    if (replacement?.hasValue) enterOwn(replacement, use.reference);
    // The cell's own functions and imports are hoisted, so earlier code never sees the versions that they replace.
    if (replacement?.hasValue && (replacement.kind === "function" || replacement.kind === "import")) continue;
    uses.push(use);
    const version = targetOf(use);
    if (!version || entered.has(version.declared) || !use.reference.reads || !isCodeOnly(version.declared)) continue;
    entered.add(version.declared);
    pending.push(...version.uses);
  }
  return { uses, own, entered: [...entered] };
}

function inOrder(sources: ValueSource[]): ValueSource[] {
  const byKey = new Map(sources.map((source) => [`${source.kind} ${source.name}`, source]));
  return [...byKey.keys()].sort().map((key) => byKey.get(key) as ValueSource);
}

/** Nothing for a package's export, which its version stands for. */
function kindOf(version: Version): ValueSource["kind"] | undefined {
  const { declared } = version;
  if (declared.kind === "declare") return declared.nodes.some(ts.isVariableDeclaration) ? "global" : undefined;
  if (declared.kind === "import") return moduleOf(version) ? "exports" : undefined;
  if (declared.kind === "namespace") return "exports";
  return isCodeOnly(declared) ? "properties" : "variable";
}

/** Whether its text says all that there is to it. */
export function isPlainCode(declared: Declared): boolean {
  const made = classOf(declared);
  return (
    isCodeOnly(declared) &&
    declared.kind !== "namespace" &&
    declared.additions.length === 0 &&
    (!made || staticStateOf(made).length === 0)
  );
}

/** Whether it has values that nothing outside it can look at: `static #count`, or those that a namespace keeps. */
function hasHiddenState(declared: Declared): boolean {
  const made = classOf(declared);
  if (made && staticStateOf(made).some(({ name }) => name && ts.isPrivateIdentifier(name))) return true;
  const isKept = (node: ts.Node): boolean =>
    (ts.isVariableStatement(node) || ts.isClassDeclaration(node)) &&
    ts.isModuleBlock(node.parent) &&
    (!hasModifier(node, ts.SyntaxKind.ExportKeyword) || (ts.isVariableStatement(node) && holds(node, isCall)));
  return declared.hasValue && declared.nodes.some((node) => ts.isModuleDeclaration(node) && holds(node, isKept));
}

/** Whether a hit, which declares the cell's code again after all else, gives the same as the cell did in its course. */
export function canDeclareAgain(binding: Binding): boolean {
  const { cell, kind, nodes } = binding;
  if (kind === "namespace" && nodes.some((node) => holds(node, ts.isVariableStatement))) return false;
  const isSettled = (used: Binding | undefined): boolean => !used || !isMutable(used);
  const now = referencesIn(cell, binding).filter(({ timing, reads }) => reads && timing !== "later");
  const calls = now.some(
    ({ node }) => isCall(node.parent) && (bindingFor(cell, { name: node.text, space: "value" })?.hasValue ?? false),
  );
  return !hasHiddenState(binding) && !calls && now.every((reference) => isSettled(bindingFor(cell, reference)));
}
