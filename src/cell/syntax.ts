import ts from "typescript";

export function parse(text: string, kind: ts.ScriptKind = ts.ScriptKind.TS): ts.SourceFile {
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    // Every cell is a module, so that `await` parses at its top level.
    setExternalModuleIndicator: (file) => Object.assign(file, { externalModuleIndicator: true }),
  };
  return ts.createSourceFile("cell", text, options, true, kind);
}

export function syntaxErrors(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  // `parseDiagnostics` is internal, but the public API gives syntax errors only for a whole program.
  return (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Visits `root` and all below it, parents first. A visitor that returns `false` skips the node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  // A loop, because a long chain of `+` or of calls is a tree deeper than the stack.
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

export function holds(root: ts.Node, fits: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= fits(node)));
  return found;
}

/** Whether something is in a node's own code, and not just in a function within it. */
export function hasOwn(root: ts.Node, fits: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= fits(node)) && (node === root || !ts.isFunctionLike(node)));
  return found;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export function isVar(list: ts.VariableDeclarationList): boolean {
  return (list.flags & ts.NodeFlags.BlockScoped) === 0;
}

/** The `var` declarations that belong to a function or file, however deep in its blocks. */
export function hoistedVariables(owner: ts.Node): ts.VariableDeclaration[] {
  const found: ts.VariableDeclaration[] = [];
  walk(owner, (node) => {
    if (ts.isVariableDeclarationList(node) && isVar(node)) found.push(...node.declarations);
    return node === owner || !(ts.isExpression(node) || startsVarScope(node));
  });
  return found;
}

export function startsVarScope(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node) || ts.isModuleBlock(node);
}

/** The statement whose value is the cell's result, if it has one. */
export function resultStatement(file: ts.SourceFile): ts.ExpressionStatement | undefined {
  const last = file.statements.findLast((statement) => !ts.isEmptyStatement(statement));
  return last && ts.isExpressionStatement(last) ? last : undefined;
}

/** Spaces in place of all but line breaks, so that later text keeps its position. */
export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

/** An `await`, also that of a `for await`. */
export function isAwait(node: ts.Node): boolean {
  return ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
}

export function isCall(node: ts.Node): boolean {
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

export function isMember(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Such as `-1`, `"a"` or `true`. */
export function isPrimitiveLiteral(node: ts.Node | undefined): boolean {
  if (!node) return false;
  if (ts.isPrefixUnaryExpression(node)) return isPrimitiveLiteral(node.operand);
  const isKeyword = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(
    node.kind,
  );
  return isKeyword || (ts.isLiteralExpression(node) && !ts.isRegularExpressionLiteral(node));
}

export function isTypeDeclaration(node: ts.Node): boolean {
  return ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
}

/** An expression without the brackets and type assertions around it. */
export function bare(node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  ) {
    node = node.expression;
  }
  return node;
}
