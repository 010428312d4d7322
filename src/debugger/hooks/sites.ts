import ts from "typescript";
import { hasModifier, hoistedVariables, isTypeDeclaration, walk } from "../../cell/syntax.ts";

/** What has a frame of its own. */
export type Owner = ts.SourceFile | (ts.FunctionLikeDeclaration & { body: ts.ConciseBody });

export function isOwner(node: ts.Node): node is Owner {
  return ts.isSourceFile(node) || (ts.isFunctionLike(node) && "body" in node && node.body !== undefined);
}

export function ownerOf(node: ts.Node): Owner {
  return ts.findAncestor(node.parent, isOwner) as Owner;
}

/** The places where code can pause, in the order of the text. */
export function findSites(tree: ts.SourceFile): ts.Node[] {
  const sites: ts.Node[] = [];
  walk(tree, (node) => {
    if (isTypeDeclaration(node) || hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return false;
    if (node !== tree && isSite(node) && canHaveFrame(node)) sites.push(node);
    return true;
  });
  return sites;
}

function isSite(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isArrowFunction(parent) && parent.body === node) return !ts.isBlock(node);
  const doesNothing =
    ts.isBlock(node) ||
    ts.isEmptyStatement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node);
  // A labelled statement's hook goes before its label.
  return ts.isStatement(node) && !doesNothing && !ts.isLabeledStatement(parent);
}

function canHaveFrame(site: ts.Node): boolean {
  const holder = ts.findAncestor(site.parent, (node) => isOwner(node) || ts.isClassStaticBlockDeclaration(node));
  return holder !== undefined && isOwner(holder) && canBeWrapped(holder);
}

const wrappable = new WeakMap<Owner, boolean>();

/** A body goes into a `try`, where `function a() {}` may not share its name with a `var` or another function. */
function canBeWrapped(owner: Owner): boolean {
  if (ts.isSourceFile(owner) || !ts.isBlock(owner.body)) return true;
  if (!wrappable.has(owner)) {
    const functions = owner.body.statements.filter(ts.isFunctionDeclaration).filter(({ body }) => body);
    const variables = functions.length > 0 ? hoistedVariables(owner.body) : [];
    const names = functions.map(({ name }) => name?.text);
    const clashes = new Set(names).size < names.length || variables.some(({ name }) => names.includes(name.getText()));
    wrappable.set(owner, !clashes);
  }
  return wrappable.get(owner) ?? false;
}

/** A breakpoint pauses once for each function and each loop's body on its line, at the first site. */
export function groupOf(site: ts.Node): ts.Node | undefined {
  return ts.findAncestor(site.parent, (node) => isOwner(node) || ts.isIterationStatement(node, false));
}

/** As a call stack shows it. */
export function nameOf(owner: ts.FunctionLikeDeclaration): string {
  const member = ts.isPropertyDeclaration(owner.parent) ? owner.parent : owner;
  const name = ts.getNameOfDeclaration(owner)?.getText() ?? member.name?.getText() ?? "(anonymous)";
  const { parent } = member;
  if (!ts.isClassLike(parent)) return name;
  const ownerName = ts.getNameOfDeclaration(parent)?.getText() ?? "(anonymous)";
  return ts.isConstructorDeclaration(owner) ? `new ${ownerName}` : `${ownerName}.${name}`;
}
