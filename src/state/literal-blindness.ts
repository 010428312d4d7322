import ts from "typescript";

const { SyntaxKind: Kind } = ts;

// prettier-ignore
const ARITHMETIC = new Set([
  Kind.PlusToken, Kind.MinusToken, Kind.AsteriskToken, Kind.SlashToken, Kind.PercentToken,
  Kind.AsteriskAsteriskToken, Kind.AmpersandToken, Kind.BarToken, Kind.CaretToken,
  Kind.LessThanToken, Kind.LessThanEqualsToken, Kind.GreaterThanToken, Kind.GreaterThanEqualsToken,
  Kind.PlusEqualsToken, Kind.MinusEqualsToken, Kind.AsteriskEqualsToken, Kind.SlashEqualsToken,
]);
const PRIMITIVES = new Set([Kind.NumberKeyword, Kind.StringKeyword, Kind.BooleanKeyword, Kind.BigIntKeyword]);

/**
 * Whether code checks the same whichever literal a constant is: true of `n * rate`, not of `mode === "fast"`. Changing
 * a number is the commonest edit, and this spares it a check of every function that uses the number.
 */
export function isBlindToLiteral(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isBlindToLiteral(parent);
  if (ts.isBinaryExpression(parent)) return ARITHMETIC.has(parent.operatorToken.kind);
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator !== Kind.ExclamationToken;
  if (ts.isTemplateSpan(parent)) return isBlindToLiteral(parent.parent);
  if (ts.isCallExpression(parent)) {
    return /^(?:Math\.\w+|console\.\w+|String|Number)$/.test(parent.expression.getText());
  }
  if (ts.isArrowFunction(parent)) return returnsWideType(parent);
  if (ts.isReturnStatement(parent)) {
    const owner = ts.findAncestor(parent, ts.isFunctionLike);
    // The literals of several `return`s make a union, which stays as it is.
    const isOnly = ts.isBlock(parent.parent) && parent.parent.statements.length === 1 && parent.parent.parent === owner;
    return owner !== undefined && (isOnly || owner.type !== undefined) && returnsWideType(owner);
  }
  return ts.isPropertyAccessExpression(parent) || ts.isIfStatement(parent);
}

function returnsWideType(owner: ts.SignatureDeclaration): boolean {
  if (owner.type) return PRIMITIVES.has(owner.type.kind);
  return ts.isFunctionDeclaration(owner) || (ts.isVariableDeclaration(owner.parent) && !owner.parent.type);
}
