import { relative, resolve } from "pathe";
import ts from "typescript";
import { importedNames } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { bindingFor, type BoundCell, jsxFactoriesOf } from "../../checker/bind.ts";
import type { Checker } from "../../checker/checker.ts";
import { programOf } from "../../checker/language-service.ts";
import { isPath } from "../../modules/specifiers.ts";
import type { JournalEntry, RunCode } from "../../state/journal.ts";
import { type HeadImport, writeImports } from "./head-imports.ts";
import type { Names } from "./plan-names.ts";
import { rename } from "./rename.ts";

interface Writer {
  checker: Checker;
  names: Names;
  folder: string;
  imports: HeadImport[];
  usesArgs: boolean;
}

/** So that a notebook that only uses `args` needs no tsnb to run. */
const ARGS = "const args: string[] = [];";

export async function writeModule(
  checker: Checker,
  journal: JournalEntry[],
  names: Names,
  folder: string,
): Promise<string> {
  const writer: Writer = { checker, names, folder, imports: [], usesArgs: false };
  const cells: string[] = [];
  for (const { label, steps } of journal) {
    const texts = [];
    for (const step of steps) texts.push(typeof step === "string" ? step : await writeCode(writer, step));
    if (texts.some(Boolean)) cells.push([`// ${label}`, ...texts.filter(Boolean)].join("\n"));
    writer.usesArgs ||= steps.some((step) => typeof step === "string" && step.startsWith("args."));
  }
  const sections = [writeImports(writer.imports) || "export {};", ...(writer.usesArgs ? [ARGS] : []), ...cells];
  return `${sections.join("\n\n")}\n`;
}

async function writeCode(writer: Writer, code: RunCode): Promise<string> {
  const { cell, role } = code;
  const { tree } = cell;
  const isBlock = role !== "memorized" && cell.declares.size > 0;
  const edits = new Edits(tree.text);
  for (const statement of tree.statements) {
    if (ts.isImportDeclaration(statement)) hoistImport(writer, cell, statement);
    if (ts.isImportDeclaration(statement) || isEmpty(statement) || ts.isExportDeclaration(statement)) {
      removeWithLine(statement, edits);
    } else {
      terminate(statement, edits);
      removeClashingExport(statement, code, edits);
    }
  }
  const last = resultStatement(tree)?.expression;
  const kept = writer.names.results.get(cell);
  if (last && kept) edits.before(last.getStart(), `${isBlock ? "var" : "const"} ${kept} = `);
  const isAwaited = last && (await isPromise(writer.checker, cell, last));
  if (last && (kept || isAwaited)) {
    const isTight = isAwaited ? ts.isLeftHandSideExpression(last) : !isCommaExpression(last);
    edits.before(last.getStart(), `${isAwaited ? "await " : ""}${isTight ? "" : "("}`);
    if (!isTight) edits.after(last.end, ")");
  }
  for (const literal of cell.imports.filter(({ parent }) => !ts.isStatement(parent))) {
    edits.replace(literal.getStart(), literal.end, JSON.stringify(relocate(writer, cell, literal.text)));
  }
  for (const reference of [
    ...cell.references,
    ...jsxFactoriesOf(cell).map((name) => ({ name, space: "value" as const })),
  ]) {
    const source = bindingFor(cell, reference)?.implies;
    if (source && reference.name === "args") writer.usesArgs = true;
    else if (source) {
      writer.imports.push({
        specifier: source.specifier,
        name: { imported: source.imported, local: reference.name, isType: false },
      });
    }
  }
  rename(writer.names, code, edits);

  const text = edits.apply().text.trim();
  return isBlock ? `{\n${text}\n}` : text;
}

function isCommaExpression(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

/** Such statements stand where a command or an unchanged declaration was. */
function isEmpty(statement: ts.Statement): boolean {
  return ts.isEmptyStatement(statement) || (ts.isBlock(statement) && statement.getText() === "{;}");
}

function removeWithLine(node: ts.Node, edits: Edits): void {
  const following = node.getSourceFile().text.slice(node.end);
  if (ts.isBlock(node)) {
    return edits.replace(node.getStart(), node.end + following.length - following.trimStart().length, "");
  }
  const restOfLine = /^[ \t]*\r?\n/.exec(following)?.[0] ?? "";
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
function removeClashingExport(statement: ts.Statement, { role }: RunCode, edits: Edits): void {
  const [keywords, isDefault] = /^export\s+(default\s+)?/.exec(statement.getText()) ?? [];
  if (!keywords || !(isDefault || role !== "memorized")) return;
  const isNamed = (statement as ts.DeclarationStatement).name !== undefined || ts.isVariableStatement(statement);
  edits.replace(statement.getStart(), statement.getStart() + keywords.length, isNamed ? "" : "void ");
}

function isPromise(checker: Checker, cell: BoundCell, expression: ts.Expression): Promise<boolean> {
  return checker.examine(cell, (service) => {
    const types = programOf(service).getTypeChecker();
    const type = types.getTypeAtLocation(expression);
    const mayBe = (type.flags & ts.TypeFlags.Any) !== 0 && ts.isCallExpression(expression);
    return mayBe || types.getAwaitedType(type) !== type;
  });
}

function hoistImport(writer: Writer, cell: BoundCell, statement: ts.ImportDeclaration): void {
  const specifier = relocate(writer, cell, (statement.moduleSpecifier as ts.StringLiteral).text);
  if (!statement.importClause) writer.imports.push({ specifier });
  for (const { local, imported } of importedNames(statement)) {
    const named = writer.names.byBinding.get(cell.bindings.get(local.text));
    if (named && !named.isRepeat) {
      writer.imports.push({ specifier, name: { imported, local: named.alias, isType: !named.binding.hasValue } });
    }
  }
}

/** A specifier as it must read from the module's own folder. */
function relocate({ folder }: Writer, { directory }: BoundCell, specifier: string): string {
  if (!isPath(specifier)) return specifier.replace(/^npm:(@?[^@]+)(@[^/]+)?/, "$1");
  const path = relative(folder, resolve(directory, specifier));
  return path.startsWith("..") ? path : `./${path}`;
}
