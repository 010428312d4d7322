/** Tells the errors that are about an API from those that only come of an example being a sketch. */
import ts from "typescript";
import { isCellFile, referencesIn } from "../../../cell/analyse.ts";
import type { Reference } from "../../../cell/references.ts";
import { isMember } from "../../../cell/syntax.ts";
import { type Binding, bindingFor, type BoundCell } from "../../../checker/bind.ts";
import { nodeAt, type Problem } from "../../../checker/problems.ts";
import { isAnnounced } from "./announced.ts";
import { isLanguageFile } from "./libraries.ts";
import { GAP, hasGap, isGapName } from "./placeholders.ts";

export interface PieceContext {
  checker: ts.TypeChecker;
  cell: BoundCell;
  /** Whether a name likely means something else there, and only happens to be that of an export or of another example. */
  meansSomethingElse(binding: Binding, reference: Reference): boolean;
  /** Whether a specifier is within a package that has types here. */
  isLibrary(specifier: string): boolean;
}

/** `"true"` is reported, `"of a sketch"` is dropped, and a `doubt` is dropped with its reason for `--list-skipped`. */
export type Judgement = "true" | "of a sketch" | { doubt: string };

type Call = ts.CallExpression | ts.NewExpression;

const NO_MODULE = 2307;
const NO_EXPORT = new Set([1192, 2305, 2459, 2460, 2613, 2614, 2694, 2724]);
const NO_MEMBER = new Set([2339, 2551, 2576]);
const WRONG_COUNT = new Set([2554, 2555, 2575]);
const NOT_CALLABLE = 2349;
const NO_SUCH_OPTION = 2353;
// prettier-ignore
const WRONG_TYPE = new Set([
  1360, 2314, 2315, 2322, 2341, 2344, 2345, 2348, 2349, 2350, 2351, 2353, 2416, 2445, 2540, 2558, 2559, 2560, 2561,
  2673, 2674, 2707, 2739, 2740, 2741, 2743, 2769, 2820,
]);
/** The compiler has found a name just like it, so the type is the one that was meant. */
const MISSPELT = new Set([2551, 2561]);

/** What a type parameter comes to with nothing to infer it from. */
const UNINFERRED = /\b(?:unknown|never)\b|'\{\}'/;

export function judgeProblem(problem: Problem, context: PieceContext): Judgement {
  const { code } = problem;
  const node = nodeOf(problem, context.cell.tree);
  if (code === NO_MODULE) return ts.isStringLiteralLike(node) && context.isLibrary(node.text) ? "true" : "of a sketch";
  const isMisuse = NO_MEMBER.has(code) || WRONG_COUNT.has(code) || WRONG_TYPE.has(code);
  if (!isMisuse && !NO_EXPORT.has(code)) return "of a sketch";
  // As in `import { a, ... }`.
  if (isGapName(node.getText())) return "of a sketch";
  if (isAnnouncedError(node, NO_MEMBER.has(code) || !isMisuse)) return { doubt: "an error that a comment announces" };
  if (!isMisuse || MISSPELT.has(code)) return "true";
  if (comesOfGap(problem, node, context.checker)) return { doubt: "a placeholder" };
  const type = typeOfReceiver(problem, node, context.checker);
  // `const r: Result = Ok(1)` is narrowed at once, which leaves nothing for the example's `else`.
  if (type && type.flags & ts.TypeFlags.Never) return "of a sketch";

  const { ambiguous, hasUnknown } = findSources(node, context, isOfLibrary(type));
  if (ambiguous) return { doubt: `'${ambiguous}', which means different things on this page` };
  const isUninferred = UNINFERRED.test(lastClause(problem)) || code === NOT_CALLABLE;
  return hasUnknown && isUninferred && !nameOf(type) ? "of a sketch" : "true";
}

/** The outermost node within what the error underlines. */
function nodeOf({ start, end }: Problem, tree: ts.SourceFile): ts.Node {
  let node = nodeAt(tree, start);
  while (node !== tree && node.parent !== tree && node.parent.getStart() >= start && node.parent.end <= end) {
    node = node.parent;
  }
  return node;
}

function isAnnouncedError(node: ts.Node, isMissingName: boolean): boolean {
  const tree = node.getSourceFile();
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  const offsets = [node.getStart(), node.end, ...(isMissingName ? [] : [statement.getStart(), statement.end])];
  const lines = offsets.map((offset) => tree.getLineAndCharacterOfPosition(offset).line);
  return isAnnounced(tree.text, lines, isMissingName);
}

/** The last line of a message names the very types that do not fit. */
function lastClause({ message }: Problem): string {
  return message.slice(message.lastIndexOf("\n") + 1).replace(/ is not assignable to (?!.*'never').*/, "");
}

function receiverOf({ code }: Problem, { parent }: ts.Node): ts.Expression | undefined {
  return NO_MEMBER.has(code) && ts.isPropertyAccessExpression(parent) ? parent.expression : undefined;
}

function typeOfReceiver(problem: Problem, node: ts.Node, checker: ts.TypeChecker): ts.Type | undefined {
  const receiver = receiverOf(problem, node);
  return receiver && checker.getTypeAtLocation(receiver);
}

/** A type with a name has its members whatever was inferred: `Result<unknown, never>` has those of any `Result`. */
function nameOf(type: ts.Type | undefined): ts.Symbol | undefined {
  const symbol = type?.aliasSymbol ?? type?.getSymbol();
  return symbol?.name.startsWith("__") ? undefined : symbol;
}

/** Whether a type is named by a library, and not by the page or the language. */
function isOfLibrary(type: ts.Type | undefined): boolean {
  const file = nameOf(type)?.declarations?.[0]?.getSourceFile();
  return file !== undefined && !isCellFile(file) && !isLanguageFile(file);
}

function comesOfGap(problem: Problem, node: ts.Node, checker: ts.TypeChecker): boolean {
  const receiver = receiverOf(problem, node);
  if (receiver) {
    // A class that is shown in part, and globals that a library or a bundler adds to.
    if (/^(?:this|window|globalThis|import\.meta)$/.test(receiver.getText())) return true;
    return (
      isDeclaredWithGap(receiver, checker) ||
      (leavesOutArguments(receiver) && !nameOf(checker.getTypeAtLocation(receiver)))
    );
  }
  const call = ts.findAncestor(node, (each) => (ts.isStatement(each) ? "quit" : isCallOrNew(each))) as Call | undefined;
  if (call && leavesOutArguments(call)) return true;
  // As in `add(key /* value */)`. Too many arguments are underlined themselves, and too few at the callee.
  if (WRONG_COUNT.has(problem.code)) return call !== undefined && node.pos < call.expression.end && endsInComment(call);
  if (problem.code !== NO_SUCH_OPTION && call && infersFromGap(call, checker)) return true;
  const { parent } = node;
  const isNamed = (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
  const isAssigned = ts.isBinaryExpression(parent) && parent.left === node;
  const value = (isNamed && parent.initializer) || (isAssigned && parent.right) || node;
  const mayLackPart =
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isFunctionLike(value) ||
    ts.isReturnStatement(value);
  return (mayLackPart && hasGap(value.getText())) || isDeclaredWithGap(value, checker);
}

function isCallOrNew(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

function endsInComment(call: Call): boolean {
  return /\*\/\s*\)$/.test(call.getText());
}

/**
 * In `generate({ ..., output: json() })` a required option is missing, so the compiler gives up inferring and holds the
 * rest to the defaults of the type parameters.
 */
function infersFromGap(call: Call, checker: ts.TypeChecker): boolean {
  const signature = checker.getResolvedSignature(call);
  if (!signature?.declaration?.typeParameters || call.typeArguments) return false;
  return (call.arguments ?? []).some((argument, index) => {
    if (!ts.isObjectLiteralExpression(argument) || !hasGap(argument.getText())) return false;
    const given = checker.getTypeAtLocation(argument);
    const wanted = checker.getPropertiesOfType(signature.getTypeParameterAtPosition(index));
    return wanted.some(({ flags, name }) => !(flags & ts.SymbolFlags.Optional) && !given.getProperty(name));
  });
}

/** Whether a call, or one before it in its chain, has a placeholder or only a comment for some arguments. */
function leavesOutArguments(last: ts.Node): boolean {
  for (let node = last; isCallOrNew(node) || isMember(node); node = node.expression) {
    if (!isCallOrNew(node) || !node.arguments) continue;
    const { text } = node.getSourceFile();
    const trivia =
      node.arguments.map((each) => text.slice(each.pos, each.getStart())).join("") +
      text.slice(node.arguments.end, node.end);
    if (node.arguments.some((each) => each.getText() === GAP)) return true;
    if (hasGap(node.arguments.length === 0 ? `(${trivia}` : trivia)) return true;
  }
  return false;
}

/** Whether a value's type is one that the page spells out only in part. */
function isDeclaredWithGap(value: ts.Node, checker: ts.TypeChecker): boolean {
  const declarations = checker.getTypeAtLocation(value).getSymbol()?.declarations ?? [];
  return declarations.some((node) => isCellFile(node.getSourceFile()) && hasGap(node.getText()));
}

/**
 * Follows the names that an error may rest on, through their declarations. With `skipsArguments` those that are only
 * passed along do not count: `match(input)` has the same methods whichever `input` is meant.
 */
function findSources(
  node: ts.Node,
  { checker, cell, meansSomethingElse }: PieceContext,
  skipsArguments: boolean,
): { ambiguous?: string; hasUnknown: boolean } {
  const statement = ts.findAncestor(node, ({ parent }) => parent === cell.tree) ?? node;
  const { end } = ts.findAncestor(node, (each) => ts.isStatement(each) || isCallOrNew(each)) ?? node;
  const own = cell.references.filter((each) => each.node.pos >= statement.pos && each.node.end <= end);
  const pending = own.map((reference): [BoundCell, Reference] => [cell, reference]);
  const seen = new Set<Binding>();
  let hasUnknown = false;
  for (const [holder, reference] of pending) {
    if (skipsArguments && isPassedAlong(reference.node, node)) continue;
    const binding = bindingFor(holder, reference);
    if (binding && meansSomethingElse(binding, reference)) return { ambiguous: binding.name, hasUnknown };
    if (!binding || binding.kind === "import") {
      const symbol = binding
        ? binding.symbol
        : checker.resolveName(reference.name, undefined, ts.SymbolFlags.All, false);
      const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      hasUnknown ||= reference.name !== "undefined" && !target?.declarations?.length;
    } else if (!seen.has(binding)) {
      seen.add(binding);
      for (const next of referencesIn(binding.cell, binding)) pending.push([binding.cell, next]);
    }
  }
  return { hasUnknown };
}

/** Whether a name is within an argument, other than one that holds the error too. */
function isPassedAlong(name: ts.Node, error: ts.Node): boolean {
  const argument = ts.findAncestor(
    name,
    (each) => each.parent && isCallOrNew(each.parent) && each !== each.parent.expression,
  );
  return argument !== undefined && !ts.findAncestor(error, (each) => each === argument);
}
