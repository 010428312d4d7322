import { dirname, relative, resolve } from "pathe";
import ts from "typescript";
import { importedNames } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { findSpecifiers } from "../../emit/module-syntax.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { isPath } from "../../modules/specifiers.ts";
import { programOf } from "../../checker/language-service.ts";
import { importStatement } from "../compiler/implicit-imports.ts";
import type { Entry } from "../journal.ts";
import type { Part } from "../memory.ts";
import type { Notebook } from "../notebook.ts";
import type { Names } from "./plan-names.ts";
import { rename } from "./rename.ts";

interface Writer {
  notebook: Notebook;
  names: Names;
  folder: string;
  head: Set<string>;
}

export async function writeModule(notebook: Notebook, journal: Entry[], names: Names, folder: string): Promise<string> {
  const writer: Writer = { notebook, names, folder, head: new Set() };
  const cells: string[] = [];
  for (const { label, steps } of journal) {
    const texts = [];
    for (const step of steps) texts.push(typeof step === "string" ? step : await writePart(writer, step));
    if (texts.some(Boolean)) cells.push([`// ${label}`, ...texts.filter(Boolean)].join("\n"));
    if (steps.some((step) => typeof step === "string" && step.startsWith("args."))) writer.head.add(ARGS);
  }
  const imports = joinImports([...writer.head].filter((line) => line !== ARGS));
  const sections = [imports.join("\n") || "export {};", ...(writer.head.has(ARGS) ? [ARGS] : []), ...cells];
  return `${sections.join("\n\n")}\n`;
}

/** Gathers the named imports from each module into the first of them. */
function joinImports(lines: string[]): string[] {
  const groups = new Map<string, string[]>();
  for (const line of lines) {
    const [, type = "", name, from = line] = /^import (type )?\{ (.*) \} (from .*)$/.exec(line) ?? [];
    groups.set(from, name ? [...(groups.get(from) ?? []), type + name] : []);
  }
  return [...groups].map(([from, names]) => {
    if (names.length === 0) return from;
    // With `type` on each name alone, a compiler may still load the module, which need not exist.
    const types = names.filter((name) => name.startsWith("type ")).map((name) => name.slice("type ".length));
    return types.length === names.length
      ? `import type { ${types.join(", ")} } ${from}`
      : `import { ${names.join(", ")} } ${from}`;
  });
}

/** So that a notebook that only uses `args` needs no tsnb to run. */
const ARGS = "const args: string[] = [];";

async function writePart(writer: Writer, part: Part): Promise<string> {
  const { file, used, declared } = part.unit;
  const edits = new Edits(file.text);
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) hoistImport(writer, part, statement);
    if (ts.isImportDeclaration(statement) || ts.isEmptyStatement(statement) || ts.isExportDeclaration(statement)) {
      removeWithLine(statement, edits);
    } else {
      terminate(statement, edits);
      removeClashingExport(statement, part, edits);
    }
  }
  const last = resultStatement(file)?.expression;
  if (last && (await isPromise(writer.notebook, part, last))) {
    const isTight = ts.isLeftHandSideExpression(last);
    edits.before(last.getStart(), isTight ? "await " : "await (");
    if (!isTight) edits.after(last.end, ")");
  }
  for (const literal of findSpecifiers(file).filter(({ parent }) => !ts.isStatement(parent))) {
    edits.replace(literal.getStart(), literal.end, JSON.stringify(relocate(writer, part, literal.text)));
  }
  for (const [name, { implies }] of used) {
    if (implies) writer.head.add(name === "args" ? ARGS : importStatement(name, implies));
  }
  rename(writer.names, part, edits);

  const text = edits.apply().text.trim();
  return part.isLocal && declared.size > 0 ? `{\n${text}\n}` : text;
}

function removeWithLine(node: ts.Node, edits: Edits): void {
  const restOfLine = /^[ \t]*\r?\n/.exec(node.getSourceFile().text.slice(node.end))?.[0] ?? "";
  const startsLine = node.pos === 0 || node.getFullText().slice(0, node.getLeadingTriviaWidth()).endsWith("\n");
  edits.replace(node.getStart(), node.end + (startsLine ? restOfLine.length : 0), "");
}

/** The next cell may start with a bracket. A semicolon that is lines away stands where a command was. */
function terminate(statement: ts.Statement, edits: Edits): void {
  const last = statement.getLastToken();
  const isBlockLike =
    last?.kind === ts.SyntaxKind.CloseBraceToken &&
    !ts.isVariableStatement(statement) &&
    !ts.isExpressionStatement(statement);
  if (!last || isBlockLike) return;
  if (last.kind !== ts.SyntaxKind.SemicolonToken) return edits.after(statement.end, ";");
  if (!last.getFullText().includes("\n")) return;
  edits.after(last.pos, ";");
  edits.replace(last.getStart(), last.end, "");
}

/** A module has one default export at most, and a block has no exports at all. */
function removeClashingExport(statement: ts.Statement, { isLocal }: Part, edits: Edits): void {
  const [keywords, isDefault] = /^export\s+(default\s+)?/.exec(statement.getText()) ?? [];
  if (!keywords || !(isDefault || isLocal)) return;
  const isNamed = (statement as ts.DeclarationStatement).name !== undefined || ts.isVariableStatement(statement);
  edits.replace(statement.getStart(), statement.getStart() + keywords.length, isNamed ? "" : "void ");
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
