import ts from "typescript";
import { classOf, type Declared, isCodeOnly, isMutable, staticStateOf } from "../../cell/declarations.ts";
import { isEvaluated, type Reference } from "../../cell/references.ts";
import { hasModifier, holds } from "../../cell/syntax.ts";
import type { BoundCell } from "../../checker/bind.ts";
import type { ValueSource } from "../../common/contract.ts";
import { isLive, targetOf, type Use, type Version } from "../../state/model.ts";
import { moduleOf } from "../../state/notebook-state.ts";
import { reach, referencesAtRun } from "../../state/reach.ts";
import type { Parts } from "../notebook.ts";

/** A cell reads something whose value cannot be told from an earlier one. */
export class Incomparable extends Error {}

export interface Inputs {
  /** Where the runtime finds the values, in an order that does not depend on how the notebook was run. */
  sources: ValueSource[];
  /** The declarations whose values are compared. */
  compared: Map<Version, ValueSource["kind"]>;
}

/** The values that running a cell may read, directly or through functions. */
export function findInputs({ state, compiler }: Parts<"state" | "compiler">, cell: BoundCell): Inputs {
  const { names } = state;
  const uses = reach(
    names.usesOf(cell, referencesAtRun(cell)),
    ({ declared }, { reference }) => reference.reads && isCodeOnly(declared),
  );
  const sources = new Map<string, ValueSource>();
  const compared: Inputs["compared"] = new Map();

  for (const use of uses.filter(({ reference }) => isEvaluated(reference))) {
    const isOwn = use.reference.node.getSourceFile() === cell.tree;
    const version = targetOf(use);
    if (!version) {
      if (use.binding?.resultOf && !isOwn) throw new Incomparable("it calls a function that uses an earlier '_'");
      for (const source of undeclaredSources(use)) sources.set(`${source.kind} ${source.name}`, source);
      continue;
    }
    const { name, declared } = version;
    const isCurrent = names.get(name, "value") === version;
    // As `size` in `class Grid { static cells = size * size }`, whose value back then is gone.
    if (!isOwn && !isLive(use) && (!isCurrent || isMutable(declared)) && !isPlainCode(declared)) {
      throw new Incomparable(`it uses a declaration that was made from an earlier value of ${name}`);
    }
    if (hasHiddenState(declared)) throw new Incomparable(`${name} keeps values of its own, which cannot be compared`);
    if (compiler.modules.outdated.has(moduleOf(version) ?? "")) {
      throw new Incomparable(`${name} comes from a module that was edited. Import it again`);
    }
    const kind = isCurrent ? kindOf(version) : undefined;
    if (!kind) continue;
    compared.set(version, kind);
    sources.set(`${kind} ${name}`, { name, kind });
  }
  return { sources: [...sources.keys()].sort().map((key) => sources.get(key) as ValueSource), compared };
}

/** Nothing for a package's export, which its version stands for. */
function kindOf(version: Version): ValueSource["kind"] | undefined {
  const { declared } = version;
  if (declared.kind === "declare") return declared.nodes.some(ts.isVariableDeclaration) ? "global" : undefined;
  if (declared.kind === "import") return moduleOf(version) ? "exports" : undefined;
  if (declared.kind === "namespace") return "exports";
  return isCodeOnly(declared) ? "properties" : "variable";
}

function undeclaredSources({ reference, binding }: Use): ValueSource[] {
  const { name } = reference;
  if (binding?.resultOf) return [{ name, kind: "result" }];
  if (binding?.implies?.specifier === "tsnb" && name === "args") return [{ name, kind: "arguments" }];
  return name === "process"
    ? environmentNames(reference).map((variable) => ({ name: variable, kind: "environment" }))
    : [];
}

/** The `KEY` of `process.env.KEY`, `process.env["KEY"]` or `const { KEY } = process.env`. */
function environmentNames({ node: { parent: env } }: Reference): string[] {
  if (!ts.isPropertyAccessExpression(env) || env.name.text !== "env") return [];
  const { parent } = env;
  if (ts.isPropertyAccessExpression(parent)) return [parent.name.text];
  if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(parent.argumentExpression)) {
    return [parent.argumentExpression.text];
  }
  if (
    ts.isVariableDeclaration(parent) &&
    ts.isObjectBindingPattern(parent.name) &&
    parent.name.elements.every(({ dotDotDotToken }) => !dotDotDotToken)
  ) {
    return parent.name.elements.map(({ propertyName, name }) => (propertyName ?? name).getText());
  }
  throw new Incomparable("it reads process.env without naming the variables");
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

/** Whether it has variables that nothing outside it can look at: `static #count`, or those that a namespace keeps. */
export function hasHiddenState(declared: Declared): boolean {
  const made = classOf(declared);
  if (made && staticStateOf(made).some(({ name }) => name && ts.isPrivateIdentifier(name))) return true;
  const isKept = (node: ts.Node): boolean =>
    ts.isVariableStatement(node) && ts.isModuleBlock(node.parent) && !hasModifier(node, ts.SyntaxKind.ExportKeyword);
  return declared.hasValue && declared.nodes.some((node) => ts.isModuleDeclaration(node) && holds(node, isKept));
}
