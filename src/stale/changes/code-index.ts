import ts from "typescript";
import { assignmentTo } from "../../cell/references.ts";
import { namesBoundBy } from "../../cell/scopes.ts";
import { bare, boundNames, hasModifier, isMember, walk } from "../../cell/syntax.ts";
import { GIVES_AN_ELEMENT, STORES_ITS_ARGUMENTS } from "./built-ins.ts";

/** A top-level name, or the identifier that declares a local one. */
export type Variable = string | ts.Identifier;

/** A variable may get what is `down` members below an expression's value, at `up` members below its own. */
export interface Flow {
  from: ts.Node;
  down: number;
  up: number;
}

export type Call = ts.CallExpression | ts.NewExpression;

/** Code that runs as one: a cell's top level, a function, or the initialisers of a class's fields. */
export interface Body {
  /** The expressions whose own members it assigns or deletes. */
  changes: ts.Node[];
  /** The variables of other bodies, and the top-level ones, that it assigns. */
  assigns: Variable[];
  calls: Call[];
  returns: ts.Node[];
}

export interface CodeIndex {
  bodies: Map<ts.Node, Body>;
  /** The functions that are members of classes and objects, by name. */
  methods: Map<string, ts.SignatureDeclaration[]>;
  flows: Map<Variable, Flow[]>;
}

const indexes = new WeakMap<ts.SourceFile, CodeIndex>();
const scopes = new WeakMap<ts.Node, Map<string, ts.Identifier>>();

/** Lists what a cell's code changes, calls and stores, with no regard to order or conditions. */
export function indexOf(tree: ts.SourceFile): CodeIndex {
  let index = indexes.get(tree);
  if (!index) indexes.set(tree, (index = buildIndex(tree)));
  return index;
}

export function variableOf(identifier: ts.Identifier): Variable {
  for (let scope = identifier.parent; !ts.isSourceFile(scope); scope = scope.parent) {
    if (ts.isExpression(scope) && !ts.isFunctionLike(scope)) continue;
    let names = scopes.get(scope);
    // Within a top-level class, its name is the notebook's.
    const bound = (): ts.Identifier[] => (ts.isClassLike(scope) ? [] : namesBoundBy(scope));
    if (!names) scopes.set(scope, (names = new Map(bound().map((name) => [name.text, name]))));
    const found = names.get(identifier.text);
    if (found) return found;
  }
  return identifier.text;
}

/** The function, class or cell in whose body a node is. */
export function ownerOf(node: ts.Node): ts.Node {
  const isField = (each: ts.Node): boolean =>
    ts.isPropertyDeclaration(each) && !hasModifier(each, ts.SyntaxKind.StaticKeyword);
  const owner = ts.findAncestor(
    node.parent,
    (each) => ts.isFunctionLike(each) || ts.isSourceFile(each) || isField(each),
  );
  return owner && ts.isPropertyDeclaration(owner) ? owner.parent : (owner ?? node);
}

/** Each name that a parameter or declaration binds, with how many members below its value it is. */
export function bindingsOf(name: ts.BindingName): [Variable, number][] {
  return boundNames(name).map((identifier) => {
    let down = 0;
    for (let node: ts.Node = identifier; node !== name; node = node.parent) {
      if (ts.isBindingElement(node) && !node.dotDotDotToken) down++;
    }
    return [variableOf(identifier), down];
  });
}

function buildIndex(tree: ts.SourceFile): CodeIndex {
  const index: CodeIndex = { bodies: new Map(), methods: new Map(), flows: new Map() };
  const bodyOf = (owner: ts.Node): Body => {
    if (!index.bodies.has(owner)) index.bodies.set(owner, { changes: [], assigns: [], calls: [], returns: [] });
    return index.bodies.get(owner) as Body;
  };
  const flow = (variable: Variable, from: ts.Node, down = 0, up = 0): void =>
    append(index.flows, variable, { from, down, up });
  const store = (target: ts.Expression, from: ts.Node, depth: number): void => {
    const { root, down } = rootOf(target);
    if (ts.isIdentifier(root)) flow(variableOf(root), from, 0, down + depth);
  };

  walk(tree, (node) => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return false;
    if (ts.isVariableDeclaration(node)) {
      const loop = node.parent.parent;
      const from = ts.isForOfStatement(loop) ? loop.expression : node.initializer;
      const step = ts.isForOfStatement(loop) ? 1 : 0;
      if (from) for (const [variable, down] of bindingsOf(node.name)) flow(variable, from, down + step);
    } else if ((ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && node.name) {
      flow(variableOf(node.name), node);
    } else if (ts.isReturnStatement(node) && node.expression) bodyOf(ownerOf(node)).returns.push(node.expression);
    else if (ts.isYieldExpression(node)) bodyOf(ownerOf(node)).returns.push(node);
    else if (ts.isBinaryExpression(node) && assignmentTo(node.left)) store(node.left, node.right, 0);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      bodyOf(ownerOf(node)).calls.push(node);
      const callee = bare(node.expression);
      if (ts.isPropertyAccessExpression(callee) && STORES_ITS_ARGUMENTS.test(callee.name.text)) {
        for (const argument of node.arguments ?? []) store(callee.expression, argument, 1);
      }
    } else if (isMember(node) && (assignmentTo(node) || ts.isDeleteExpression(node.parent))) {
      bodyOf(ownerOf(node)).changes.push(node.expression);
    } else if (
      ts.isIdentifier(node) &&
      !(isMember(node.parent) && node.parent.expression !== node) &&
      assignmentTo(node)
    ) {
      const [variable, owner] = [variableOf(node), ownerOf(node)];
      if (typeof variable === "string" || ownerOf(variable) !== owner) bodyOf(owner).assigns.push(variable);
    }
    if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) bodyOf(node).returns.push(node.body);
    if (ts.isFunctionLike(node)) {
      const member = ts.isMethodDeclaration(node) ? node : node.parent;
      const isMethod = member === node || ts.isPropertyAssignment(member) || ts.isPropertyDeclaration(member);
      if (isMethod) append(index.methods, (member as ts.NamedDeclaration).name?.getText() ?? "", node);
    }
    return true;
  });
  return index;
}

/** For `(groups[key] ??= []).list`, that is `groups`, two members down. */
function rootOf(target: ts.Expression): { root: ts.Expression; down: number } {
  for (let [root, down] = [bare(target), 0]; ;) {
    const callee = ts.isCallExpression(root) ? bare(root.expression) : undefined;
    if (callee && ts.isPropertyAccessExpression(callee) && GIVES_AN_ELEMENT.test(callee.name.text)) root = callee;
    else if (isMember(root)) [root, down] = [bare(root.expression), down + 1];
    else if (ts.isBinaryExpression(root)) root = bare(root.left);
    else return { root, down };
  }
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
