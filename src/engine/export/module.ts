import { dirname, relative, resolve } from "pathe";
import ts from "typescript";
import { importedNames } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { findSpecifiers } from "../../cell/module-syntax.ts";
import { findReferences, isDeferred, isValueUse } from "../../cell/references.ts";
import { boundNames, hasModifier, resultStatement } from "../../cell/syntax.ts";
import { isPath } from "../../modules/specifiers.ts";
import { programOf } from "../../types/service.ts";
import { importStatement } from "../implicit.ts";
import type { Entry } from "../journal.ts";
import type { Part } from "../memory.ts";
import type { Notebook } from "../notebook.ts";
import type { Names, Version } from "./names.ts";

interface Writer {
  notebook: Notebook;
  names: Names;
  folder: string;
  head: Set<string>;
}

/** Stands where text was taken out, until lines that are left empty have been dropped. */
const GAP = "\0";

export async function writeModule(notebook: Notebook, journal: Entry[], names: Names, folder: string): Promise<string> {
  const writer: Writer = { notebook, names, folder, head: new Set() };
  const cells: string[] = [];
  for (const { label, steps } of journal) {
    const texts = [];
    for (const step of steps) texts.push(typeof step === "string" ? step : await writePart(writer, step));
    if (texts.some(Boolean)) cells.push([`// ${label}`, ...texts.filter(Boolean)].join("\n"));
    if (steps.some((step) => typeof step === "string" && step.startsWith("args."))) writer.head.add(ARGS);
  }
  const imports = [...writer.head].filter((line) => line !== ARGS);
  const sections = [imports.join("\n") || "export {};", ...(writer.head.has(ARGS) ? [ARGS] : []), ...cells];
  return `${sections.join("\n\n")}\n`;
}

/** So that a notebook that only uses `args` needs no tsnb to run. */
const ARGS = "const args: string[] = [];";

async function writePart(writer: Writer, part: Part): Promise<string> {
  const { file } = part.unit;
  const edits = new Edits(file.text);
  const remove = (start: number, end: number, replacement = GAP): void => {
    edits.before(start, `${replacement}\u0001`);
    edits.after(end, "\u0002");
  };

  const last = resultStatement(file);
  if (last && (await isPromise(writer.notebook, part, last.expression))) {
    const isTight = ts.isLeftHandSideExpression(last.expression);
    edits.before(last.getStart(), isTight ? "await " : "await (");
    if (!isTight) edits.after(last.expression.end, ")");
  }
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) hoistImport(writer, part, statement);
    if (ts.isImportDeclaration(statement) || ts.isEmptyStatement(statement) || ts.isExportDeclaration(statement)) {
      remove(statement.getStart(), statement.end);
      continue;
    }
    if (
      !statement.getText().endsWith("}") ||
      ts.isVariableStatement(statement) ||
      ts.isExpressionStatement(statement)
    ) {
      const end = statement.getText().replace(/\s*;$/, "").length + statement.getStart();
      if (end < statement.end) remove(end, statement.end, ";");
      else edits.after(end, ";");
    }
    // A module has one default export at most, and a block has no exports at all.
    const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(statement);
    const keywords = /^export\s+(default\s+)?/.exec(statement.getText())?.[0];
    const isNamed = (statement as ts.DeclarationStatement).name !== undefined || ts.isVariableStatement(statement);
    if (keywords && (isDefault || part.isLocal)) {
      remove(statement.getStart(), statement.getStart() + keywords.length, isNamed ? "" : "void ");
    }
  }
  for (const literal of findSpecifiers(file).filter(({ parent }) => !ts.isStatement(parent))) {
    remove(literal.getStart(), literal.end, JSON.stringify(relocate(writer, part, literal.text)));
  }
  rename(writer, part, edits);

  const text = edits
    .apply()
    .text // eslint-disable-next-line no-control-regex -- these bracket what was taken out
    .replace(/\u0001[^\u0002]*\u0002/g, "")
    .replace(/^[ \t]*\0[\0 \t]*(\r?\n|$)/gm, "")
    .replaceAll(GAP, "")
    .replace(/^\s+|\s+$/g, "");
  return part.isLocal && part.unit.declared.size > 0 ? `{\n${text}\n}` : text;
}

function isPromise({ checker }: Notebook, { unit }: Part, expression: ts.Expression): Promise<boolean> {
  return checker.examine(unit, (service) => {
    const types = programOf(service).getTypeChecker();
    const type = types.getTypeAtLocation(expression);
    const mayBe = (type.flags & ts.TypeFlags.Any) !== 0 && ts.isCallExpression(expression);
    return mayBe || types.getAwaitedType(type) !== type;
  });
}

function hoistImport(writer: Writer, part: Part, statement: ts.ImportDeclaration): void {
  const specifier = relocate(writer, part, (statement.moduleSpecifier as ts.StringLiteral).text);
  if (!statement.importClause) writer.head.add(`import ${JSON.stringify(specifier)};`);
  for (const { local, imported } of importedNames(statement)) {
    const version = writer.names.versionFor(part, local.text);
    const line = importStatement(version?.alias ?? local.text, { specifier, imported });
    if (!version?.isRepeat) writer.head.add(version?.declared.hasValue ? line : line.replace("import", "import type"));
  }
}

/** A specifier as it must read from the module's own folder. */
function relocate({ folder }: Writer, { unit }: Part, specifier: string): string {
  if (!isPath(specifier)) return specifier.replace(/^npm:(@?[^@]+)(@[^/]+)?/, "$1");
  const path = relative(folder, resolve(dirname(unit.file.fileName), specifier));
  return path.startsWith("..") ? path : `./${path}`;
}

function rename({ names, head }: Writer, part: Part, edits: Edits): void {
  const { file, declared, used } = part.unit;
  const addSuffix = (node: ts.Identifier, { alias }: Version): void => {
    if (alias === node.text) return;
    const { parent } = node;
    const isShorthand =
      (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
      (ts.isBindingElement(parent) &&
        parent.name === node &&
        ts.isObjectBindingPattern(parent.parent) &&
        !parent.propertyName &&
        !parent.dotDotDotToken);
    edits.after(node.end, isShorthand ? `: ${alias}` : alias.slice(node.text.length));
  };
  const statementOf = (node: ts.Node): ts.Node => ts.findAncestor(node, ({ parent }) => parent === file) ?? node;

  for (const node of findReferences(file)) {
    const implies = used.get(node.text)?.implies;
    if (implies) head.add(node.text === "args" ? ARGS : importStatement(node.text, implies));
    const version = names.versionFor(part, node.text);
    if (!version) continue;
    const isBeingMade =
      version.declared.nodes.some((own) => statementOf(own) === statementOf(node)) && !isDeferred(node);
    if (!names.shared.has(node.text) || !isValueUse(node) || isBeingMade) addSuffix(node, version);
  }

  for (const { name, kind, nodes, hasValue } of declared.values()) {
    const version = names.versionFor(part, name);
    if (!version) continue;
    for (const node of kind === "import" ? [] : nodes) {
      const own = ts.isVariableDeclaration(node) ? boundNames(node.name) : [(node as ts.ClassDeclaration).name];
      for (const identifier of own) if (identifier?.text === name) addSuffix(identifier, version);
      // Inside a class, its name is its own and no reference to the top level.
      if (ts.isClassDeclaration(node)) renameWithinClass(node, name, (inner) => addSuffix(inner, version));
    }
    if (!names.shared.has(name) || !hasValue || version.isRepeat || part.isLocal) continue;
    const isFirst =
      names.versions.get(name)?.find((other) => other.declared.hasValue && !other.part.isLocal) === version;
    const handover = `${isFirst ? "let " : ""}${name} = ${version.alias};`;
    names.handovers.set(handover, { name, label: part.cell.label });
    if (kind === "function" || kind === "import") edits.before(0, `${handover}\n`);
    else edits.before(statementOf(nodes.at(-1) ?? file).end, `\n${handover}\n${GAP}`);
  }
}

function renameWithinClass(node: ts.ClassDeclaration, name: string, visit: (identifier: ts.Identifier) => void): void {
  for (const identifier of findReferences(node, node)) if (identifier.text === name) visit(identifier);
}
