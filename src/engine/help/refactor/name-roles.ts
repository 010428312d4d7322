import ts from "typescript";
import { isCalledAtOnce } from "../../../cell/references.ts";

/** One thing that a name in the code stands for. The `a` in `{ a }` has two: a variable and a property. */
export interface Role {
  /** Those that must keep one name, such as a method and the one that it overrides. */
  symbols: (ts.Symbol | undefined)[];
  /** What stays on either side of a new name, as `a: ` does where `{ a }` becomes `{ a: b }`. */
  before?: string;
  after?: string;
}

export type Name = ts.MemberName | ts.StringLiteralLike;

/** Of strings, those in `row["a"]`, `Row["a"]` and `{ "a": 1 }`. */
export function isName(node: ts.Node): node is Name {
  if (!ts.isStringLiteralLike(node)) return ts.isMemberName(node);
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node } = node.parent;
  if (ts.isLiteralTypeNode(parent)) return ts.isIndexedAccessTypeNode(parent.parent);
  if (ts.isElementAccessExpression(parent)) return parent.argumentExpression === node;
  return parent.name === node || parent.propertyName === node;
}

/** Tells what names stand for, within one question to the checker. */
export class NameRoles {
  readonly #types: ts.TypeChecker;
  readonly #merged = new Map<ts.Node, ts.Type[]>();

  constructor(types: ts.TypeChecker) {
    this.#types = types;
  }

  /** The variable comes first. */
  of(node: Name): Role[] {
    const [types, { parent, text }] = [this.#types, node];
    const own = types.getSymbolAtLocation(node);
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
      return [
        { symbols: [types.getShorthandAssignmentValueSymbol(parent)], before: `${text}: ` },
        { symbols: [own, ...this.#filledBy(parent.parent, node)], after: `: ${text}` },
      ];
    }
    if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken) {
      const taken = (): ts.Symbol[] => this.#members([types.getTypeAtLocation(parent.parent)], text);
      if (parent.propertyName === node) return [{ symbols: taken() }];
      if (parent.name === node && !parent.propertyName) {
        return [
          { symbols: [own], before: `${text}: ` },
          { symbols: taken(), after: `: ${text}` },
        ];
      }
    }
    if (ts.isImportSpecifier(parent) && !parent.propertyName) return [{ symbols: [own], before: `${text} as ` }];
    if (ts.isExportSpecifier(parent) && (parent.propertyName ?? parent.name) === node) {
      const symbols = [types.getExportSpecifierLocalTargetSymbol(parent)];
      return [{ symbols, after: parent.propertyName ? "" : ` as ${text}` }];
    }
    if ((parent as ts.NamedDeclaration).name !== node) return [{ symbols: [own] }];
    if (ts.isObjectLiteralExpression(parent.parent) || ts.isJsxAttributes(parent.parent)) {
      return [{ symbols: [own, ...this.#filledBy(parent.parent, node)] }];
    }
    return [{ symbols: [own, ...this.#inherited(parent, text)] }];
  }

  /** The members that a property of a literal gives a value to, or in `({ a } = b)` takes one from. */
  #filledBy(literal: ts.Expression, name: Name): (ts.Symbol | undefined)[] {
    const expected = this.#types.getContextualType(literal);
    const members = this.#members([...(expected ? [expected] : []), ...this.#mergedInto(literal)], name.text);
    const { parent } = literal;
    const isAssigned =
      (ts.isBinaryExpression(parent) && parent.left === literal && parent.operatorToken.getText() === "=") ||
      (ts.isForOfStatement(parent) && parent.initializer === literal);
    return isAssigned && ts.isIdentifier(name)
      ? [...members, this.#types.getPropertySymbolOfDestructuringAssignment(name)]
      : members;
  }

  /** The type of `[{ a: 1 }, { a: 2 }]` only knows of the first `a`, though both are what `rows[1].a` means. */
  #mergedInto(node: ts.Node): ts.Type[] {
    const [types, { parent }] = [this.#types, node];
    const whole = (outer: ts.Node): ts.Type[] => {
      const known = this.#merged.get(outer) ?? [types.getTypeAtLocation(outer), ...this.#mergedInto(outer)];
      this.#merged.set(outer, known);
      return known;
    };
    if (ts.isArrayLiteralExpression(parent)) return whole(parent).flatMap((type) => type.getNumberIndexType() ?? []);
    if (ts.isConditionalExpression(parent) || ts.isParenthesizedExpression(parent)) return whole(parent);
    if (ts.isPropertyAssignment(parent) && isName(parent.name)) {
      return this.#members(whole(parent.parent), parent.name.text).map((member) => types.getTypeOfSymbol(member));
    }
    const isReturned = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
    const owner = isReturned && ts.findAncestor(parent, ts.isFunctionLike);
    // In `const ps: P[] = list.map(() => ({ a: 1 }))`, only the whole call is expected to be of some type.
    const list = owner && isCalledAtOnce(owner) ? types.getContextualType(owner.parent as ts.Expression) : undefined;
    const returned = owner && types.getSignatureFromDeclaration(owner)?.getReturnType();
    return [returned && types.getAwaitedType(returned), list?.getNumberIndexType()].flatMap((type) => type || []);
  }

  /** What a member of a class or an interface overrides or implements. */
  #inherited(member: ts.Node, name: string): ts.Symbol[] {
    const owner = ts.isParameterPropertyDeclaration(member, member.parent) ? member.parent.parent : member.parent;
    if (!owner || !(ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner))) return [];
    const isStatic = ts.getCombinedModifierFlags(member as ts.Declaration) & ts.ModifierFlags.Static;
    const bases = (owner.heritageClauses ?? []).flatMap((clause) => [...clause.types]);
    return this.#members(
      bases.map((base) => this.#types.getTypeAtLocation(isStatic ? base.expression : base)),
      name,
    );
  }

  #members(owners: ts.Type[], name: string): ts.Symbol[] {
    return owners
      .flatMap((type) => (type.isUnion() ? type.types : [type]))
      .flatMap((type) => this.#types.getPropertyOfType(type, name) ?? []);
  }
}
