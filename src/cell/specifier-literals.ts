import ts from "typescript";
import { type Attributes, dataKindOf, withAttributes } from "../common/import-attributes.ts";
import { walk } from "./syntax.ts";

/**
 * The modules that TypeScript or JavaScript names outright. That of a data file gets its attributes added to its
 * `text`, since the compiler resolves each text once for a file, whatever stands after it.
 */
export function findSpecifiers(file: ts.SourceFile): ts.StringLiteralLike[] {
  const found: ts.StringLiteralLike[] = [];
  const add = (literal: ts.Node | undefined, attributes: Attributes): void => {
    if (!literal || !ts.isStringLiteralLike(literal)) return;
    const tagged = withAttributes(literal.text, attributes);
    if (dataKindOf(tagged)) literal.text = tagged;
    found.push(literal);
  };
  walk(file, (node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
      add(node.moduleSpecifier, readAttributes(node.attributes));
    } else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      add(node.argument.literal, readAttributes(node.attributes));
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      add(node.arguments[0], readStrings(membersOf(new Map(membersOf(node.arguments[1])).get("with"))));
    }
  });
  return found;
}

/** For a module that is parsed by the compiler and not as a cell. */
export function tagDataImports(file: ts.SourceFile): ts.SourceFile {
  if (/\bwith["']?[\s:]*\{/.test(file.text)) findSpecifiers(file);
  return file;
}

function readAttributes(attributes: ts.ImportAttributes | undefined): Attributes {
  return readStrings(attributes?.elements.map(({ name, value }) => [name.text, value]) ?? []);
}

function membersOf(object: ts.Node | undefined): [string, ts.Node][] {
  const members = object && ts.isObjectLiteralExpression(object) ? [...object.properties] : [];
  return members
    .filter(ts.isPropertyAssignment)
    .flatMap(({ name, initializer }) => ("text" in name ? [[name.text, initializer]] : []));
}

function readStrings(members: [string, ts.Node][]): Attributes {
  return Object.fromEntries(
    members.flatMap(([name, value]) => (ts.isStringLiteralLike(value) ? [[name, value.text]] : [])),
  );
}
