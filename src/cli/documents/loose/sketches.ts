/** Tells the examples in a block from its sketches: signatures, and pieces that are no statements. */
import ts from "typescript";
import { blank, boundNames, hasModifier, parse, syntaxErrors } from "../../../cell/syntax.ts";
import { GAP } from "./placeholders.ts";

/** Each round parses the block again. */
const MAX_ROUNDS = 5;

export const REASONS = {
  signature: "a signature",
  object: "a fragment of an object",
  class: "a fragment of a class",
  chain: "a fragment of a chain of calls",
  syntax: "code that does not parse",
};

/** Keeps the statements that parse and stand on lines of their own, each at its place. */
export function withoutFragments(text: string, kind: ts.ScriptKind): { tree: ts.SourceFile; reason?: string } {
  let tree = parse(text, kind);
  const errors = syntaxErrors(tree);
  // `retries: 3` parses, as a label.
  if (errors.length === 0 && !tree.statements.some(isProperty)) return { tree };
  const reason = kindOfFragment(text, kind);
  // The members of a class or an object are no statements, though some would parse as such.
  const keepsOthers = reason === REASONS.syntax;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const source = tree;
    const lineOf = (offset: number): number => source.getLineAndCharacterOfPosition(offset).line;
    const faulty = syntaxErrors(source).map(({ start }) => lineOf(start));
    const isSound = (statement: ts.Statement): boolean => {
      const { line, character } = source.getLineAndCharacterOfPosition(statement.getStart());
      if (faulty.some((at) => at >= line && at <= lineOf(statement.end))) return false;
      return ts.isImportDeclaration(statement) || (keepsOthers && character === 0 && !isProperty(statement));
    };
    tree = parse(keepOnly(source, source.statements.filter(isSound)), kind);
    if (syntaxErrors(tree).length === 0) return { tree, reason };
  }
  return { tree: parse("", kind), reason };
}

function isProperty(statement: ts.Statement): boolean {
  return ts.isLabeledStatement(statement) && !ts.isIterationStatement(statement.statement, false);
}

function kindOfFragment(text: string, kind: ts.ScriptKind): string {
  const code = text.replace(/^import .*/gm, "");
  const parses = (before: string, after: string): boolean =>
    syntaxErrors(parse(`${before}${code}\n${after}`, kind)).length === 0;
  // The parser lets an object have signatures and `private` too.
  const startsWithKey = /^["'\w$-]+:/.test(code.replace(/^[ \t]*\/\/.*/gm, "").trimStart());
  if (startsWithKey && parses("({", "})")) return REASONS.object;
  if (parses("interface I {", "}") || parses("type T = (", ")")) return REASONS.signature;
  if (parses("class C {", "}")) return REASONS.class;
  if (parses("({", "})")) return REASONS.object;
  // Such as `Result.combine<T>(list: T[]): T`.
  return /^[\w.$]+(?:<.*>)?\((?:\s*[\w$]+\??:|\):)/m.test(code) && !/^(?:const|let) /m.test(code)
    ? REASONS.signature
    : REASONS.syntax;
}

/** Blanks all else but the comments beside them, which may announce an error or set up JSX. */
export function keepOnly(tree: ts.SourceFile, kept: readonly ts.Statement[]): string {
  let text = "";
  const skipTo = (end: number): void => {
    const gap = tree.text.slice(text.length, end);
    const comments = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(gap)?.[0] ?? "";
    // The semicolon keeps the code on either side from joining up.
    text += comments + blank(gap.slice(comments.length)).replace(" ", ";");
  };
  for (const statement of kept) {
    skipTo(statement.pos);
    text += statement.getFullText();
  }
  skipTo(tree.text.length);
  return text;
}

/**
 * Whether a statement shows what something looks like, and so must not take its place. `isReal` says whether the name
 * has a meaning already, from a library or a block above.
 */
export function isSignature(statement: ts.Statement, isReal: (name: string, isType: boolean) => boolean): boolean {
  const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
  const hides = namesOf(statement).some((name) => isReal(name, isType));
  if (isType || hasModifier(statement, ts.SyntaxKind.DeclareKeyword)) return hides;
  if (ts.isFunctionDeclaration(statement)) {
    const overloads = statement
      .getSourceFile()
      .statements.filter(ts.isFunctionDeclaration)
      .filter(({ name }) => name?.text === statement.name?.text);
    return overloads.every(({ body }) => !body) || (hides && overloads.every(({ body }) => isEmpty(body)));
  }
  if (ts.isClassDeclaration(statement)) {
    return hides && statement.members.every((member) => isEmpty((member as ts.MethodDeclaration).body));
  }
  if (!ts.isVariableStatement(statement)) return false;
  const isConst = (statement.declarationList.flags & ts.NodeFlags.Const) !== 0;
  return (
    hides &&
    statement.declarationList.declarations.every(({ initializer: value }) => {
      if (!value) return isConst;
      return ts.isArrowFunction(value) && isEmpty(value.body);
    })
  );
}

function isEmpty(body: ts.ConciseBody | undefined): boolean {
  if (body && !ts.isBlock(body)) return body.getText() === GAP;
  return (
    body?.statements.every(
      (statement) => statement.getText().startsWith(`if (${GAP})`) || ts.isEmptyStatement(statement),
    ) ?? true
  );
}

/** The names that a statement declares. */
export function namesOf(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  }
  if (ts.isImportDeclaration(statement)) {
    const { name, namedBindings: named } = statement.importClause ?? {};
    const others = named && ts.isNamedImports(named) ? named.elements.map((each) => each.name) : [named?.name];
    return [name, ...others].flatMap((each) => each?.text ?? []);
  }
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

/** A block that shows several ways declares one name several times. Each such declaration starts a new group. */
export function groupAlternatives(statements: ts.Statement[]): ts.Statement[][] {
  const groups: ts.Statement[][] = [];
  let seen = new Set<string>();
  for (const statement of statements) {
    const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
    const isOverload = ts.isFunctionDeclaration(statement) && !statement.body;
    const keys = namesOf(statement).map((name) => `${isType} ${name}`);
    const isAgain = !ts.isInterfaceDeclaration(statement) && keys.some((key) => seen.has(key));
    if (groups.length === 0 || isAgain) {
      groups.push([]);
      seen = new Set();
    }
    groups.at(-1)?.push(statement);
    if (!isOverload) for (const key of keys) seen.add(key);
  }
  return groups;
}
