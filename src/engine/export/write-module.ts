import { relative, resolve } from "pathe";
import ts from "typescript";
import { importedNames } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { bindingFor, type BoundCell, jsxFactoriesOf } from "../../checker/bind.ts";
import { ifTooSlow } from "../../checker/budget.ts";
import type { Checker } from "../../checker/checker.ts";
import { programOf } from "../../checker/language-service.ts";
import { dataKindOf, attributesOf, withAttributes, withoutAttributes } from "../../common/import-attributes.ts";
import { isPath, isUrl } from "../../modules/specifiers.ts";
import type { JournalEntry, RunCode } from "../../state/journal.ts";
import type { DataModules } from "../compiler/data-modules.ts";
import { asNamespace, spellDataRead } from "./data-reads.ts";
import { deferDisposal } from "./disposal.ts";
import { type HeadImport, writeImports } from "./head-imports.ts";
import { planLateImports } from "./late-imports.ts";
import { specifierOfCopy } from "./module-copies.ts";
import { leavesCallbacks, PAUSE } from "./pauses.ts";
import type { Named, Names } from "./plan-names.ts";
import { NAMED_HELPER, rename } from "./rename.ts";

interface Writer {
  checker: Checker;
  names: Names;
  folder: string;
  imports: HeadImport[];
  usesArgs: boolean;
  /** Absent for a bundle, which takes data files in as modules. */
  data: DataModules | undefined;
  /** The paths of the copies that stand in for local modules. */
  copies: Map<string, string>;
  /** The import statements that stay in their places. */
  late: Set<ts.Node>;
  /** What they import, of which the head takes the types that are used. */
  lateNames: { named: Named; specifier: string; imported: string }[];
  dataImports: number;
}

/** So that a notebook that only uses `args` needs no tsnb to run. */
const ARGS = "const args: string[] = [];";

export async function writeModule(
  checker: Checker,
  journal: JournalEntry[],
  names: Names,
  folder: string,
  data: DataModules | undefined,
  copies: Map<string, string>,
): Promise<string> {
  const late = await planLateImports(checker, journal, names);
  const writer: Writer = {
    checker,
    names,
    folder,
    imports: [],
    usesArgs: false,
    data,
    copies,
    late,
    lateNames: [],
    dataImports: 0,
  };
  const scheduling = new Set<string>();
  const cells: string[] = [];
  for (const { label, steps } of journal) {
    const texts = [];
    for (const step of steps) texts.push(typeof step === "string" ? step : await writeCode(writer, step));
    const leaving = steps.filter((step) => typeof step !== "string" && leavesCallbacks(step, scheduling));
    if (leaving.length > 0 && steps !== journal.at(-1)?.steps) texts.push(PAUSE);
    if (texts.some(Boolean)) cells.push([`// ${label}`, ...texts.filter(Boolean)].join("\n"));
    writer.usesArgs ||= steps.some((step) => typeof step === "string" && step.startsWith("args."));
  }
  for (const { named, specifier, imported } of writer.lateNames) {
    if (named.late?.isUsedAsType) {
      writer.imports.push({ specifier, name: { imported, local: named.late.typeAlias, isType: true } });
    }
  }
  const head = [
    writeImports(writer.imports) || "export {};",
    names.restoresNames ? NAMED_HELPER : "",
    writer.usesArgs ? ARGS : "",
  ];
  return `${[...head.filter(Boolean), ...cells].join("\n\n")}\n`;
}

async function writeCode(writer: Writer, code: RunCode): Promise<string> {
  const { cell, role } = code;
  const { tree } = cell;
  const isBlock = role !== "memorized" && cell.declares.size > 0;
  const edits = new Edits(tree.text);
  const loads = tree.statements
    .filter(ts.isImportDeclaration)
    .flatMap((statement) => moveImport(writer, code, statement));
  for (const statement of tree.statements) {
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
    const { parent } = literal;
    const read = ts.isCallExpression(parent) && readInstead(writer, code, literal.text);
    const moved = withoutAttributes(relocate(writer, code, literal.text));
    if (read) edits.replace(parent.getStart(), parent.end, asNamespace(read));
    else edits.replace(literal.getStart(), literal.end, JSON.stringify(moved));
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
  rename(writer.names, code, edits, !writer.data);
  const disposal = isBlock ? undefined : deferDisposal(cell, writer.names, edits);

  const text = edits.apply().text.trim();
  return [...loads, isBlock ? `{\n${text}\n}` : text, disposal].filter(Boolean).join("\n");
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
  return checker
    .examine(cell, (service) => {
      const types = programOf(service).getTypeChecker();
      const type = types.getTypeAtLocation(expression);
      const mayBe = (type.flags & ts.TypeFlags.Any) !== 0 && ts.isCallExpression(expression);
      return mayBe || types.getAwaitedType(type) !== type;
    })
    .catch(ifTooSlow(true));
}

/** Moves an import to the module's head, or gives the statements that stand for it at the start of its cell. */
function moveImport(writer: Writer, code: RunCode, statement: ts.ImportDeclaration): string[] {
  const { cell, modules } = code;
  const written = (statement.moduleSpecifier as ts.StringLiteral).text;
  let specifier = relocate(writer, code, written);
  // A query makes it an instance of its own, as each import of rows is in a notebook.
  if (!writer.data && isPath(specifier) && dataKindOf(modules.get(written) ?? "")) {
    specifier = withAttributes(`${withoutAttributes(specifier)}?${++writer.dataImports}`, attributesOf(specifier));
  }
  const read = readInstead(writer, code, written);
  const load = writer.late.has(statement) ? `await import(${JSON.stringify(specifier)})` : undefined;
  const [statements, members]: [string[], string[]] = [[], []];
  if (importedNames(statement).length === 0 && !read) {
    if (load) statements.push(`${load};`);
    else writer.imports.push({ specifier });
  }
  for (const { local, imported } of importedNames(statement)) {
    const named = writer.names.byBinding.get(cell.bindings.get(local.text));
    if (!named || named.isRepeat) continue;
    const { alias, late, binding } = named;
    if (read) statements.push(`const ${alias} = await ${imported === "*" ? asNamespace(read) : read};`);
    else if (!late) writer.imports.push({ specifier, name: { imported, local: alias, isType: !binding.hasValue } });
    else if (late.holder || imported === "*") statements.push(`const ${late.holder ?? alias} = ${load};`);
    else members.push(imported === alias ? alias : `${imported}: ${alias}`);
    if (late) writer.lateNames.push({ named, specifier, imported });
  }
  return members.length > 0 ? [`const { ${members.join(", ")} } = ${load};`, ...statements] : statements;
}

/** For a data file, an expression that promises its contents. */
function readInstead(writer: Writer, code: RunCode, specifier: string): string | undefined {
  const id = code.modules.get(specifier);
  if (!writer.data || !id || !dataKindOf(id)) return undefined;
  const { promise, imports } = spellDataRead(isUrl(id) ? id : relocate(writer, code, specifier), writer.data.get(id));
  writer.imports.push(...imports);
  return promise;
}

/** A specifier as it must read from the module's own folder. */
function relocate({ folder, copies }: Writer, { cell: { directory }, modules }: RunCode, specifier: string): string {
  const copy = copies.get(modules.get(specifier) ?? "");
  if (copy) return specifierOfCopy(specifier, copy, folder);
  if (!isPath(specifier)) return specifier.replace(/^npm:(@?[^@]+)(@[^/]+)?/, "$1");
  const path = relative(folder, resolve(directory, specifier));
  return path.startsWith("..") ? path : `./${path}`;
}
