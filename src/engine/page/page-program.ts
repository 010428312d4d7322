import { dirname, resolve } from "pathe";
import ts from "typescript";
import { type ImportSource, importOf, isCodeOnly } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { isPath } from "../../modules/specifiers.ts";
import { type Binding, bindingsOf } from "../../checker/bind.ts";
import { positionAt, splitLines } from "../errors/excerpt.ts";
import { importStatement } from "../compiler/implicit-imports.ts";
import type { Part } from "../memory.ts";
import type { Notebook } from "../notebook.ts";
import { RuntimeLost } from "../supervision/supervisor.ts";
import { declarationsUsedBy } from "../uses.ts";

export interface Program {
  text: string;
  /** For each line that a person wrote, where: `In[3]:2`. */
  origins: (string | undefined)[];
}

/** Lines of a program, and where the first of them came from. */
interface Piece {
  text: string;
  from?: { label: string; line: number };
}

/** One module: the imports, values and code that a part uses, then the part itself in a scope of its own. */
export async function writeProgram(notebook: Notebook, part: Part): Promise<Program> {
  const used = declarationsUsedBy(part.unit, notebook.memory, { valuesOnly: true });
  // In the place of a name's first use, its newest declaration.
  const needed = [...new Map(used.map((binding) => [binding.name, binding])).values()];
  const variables = needed.filter((binding) => !isCodeOnly(binding)).map(({ name }) => name);
  const pieces = [
    { text: `let { ${variables.join(", ")} } = (${await valuesOf(notebook, variables)});` },
    ...needed.filter(isCodeOnly).flatMap((binding) => declarationOf(notebook, binding)),
    ...bodyOf(part),
  ];
  const origins = pieces.flatMap(({ text, from }: Piece) =>
    splitLines(text).map((_, index) => from && `${from.label}:${from.line + index}`),
  );
  return { text: pieces.map(({ text }) => text).join("\n"), origins };
}

function valuesOf({ runtime }: Notebook, names: string[]): Promise<string> {
  return runtime.call("valuesAsSource", names).catch((error: unknown) => {
    if (error instanceof RuntimeLost) throw error;
    const advice = "Only plain data and declared code can go";
    throw new UserError(`Cannot send a value to the page: ${messageOf(error)}. ${advice}`, "PageError");
  });
}

function declarationOf({ memory }: Notebook, binding: Binding): Piece[] {
  const source = binding.implies ?? importOf(binding);
  if (source) return [{ text: importLine(binding.name, source, binding) }];
  const label = [...memory.values()].find(({ unit }) => unit === binding.unit)?.part.cell.label;
  return binding.nodes.map((node) => ({
    text: `${ts.isVariableDeclaration(node) ? "const " : ""}${withoutExport(node)};`,
    from: label ? { label, line: positionAt(binding.unit.file.text, node.getStart()).line } : undefined,
  }));
}

/** The part's own imports get other names outside its scope, where they could clash with what it uses. */
function bodyOf({ unit, cell }: Part): Piece[] {
  const imports: string[] = [];
  const aliases = bindingsOf(unit).flatMap((binding, index) => {
    const source = binding.hasValue && importOf(binding);
    if (source) imports.push(importLine(`tsnb$import${index}`, source, binding));
    return source ? [`const ${binding.name} = tsnb$import${index};`] : [];
  });

  const edits = new Edits(unit.file.text);
  for (const statement of unit.file.statements) {
    if (ts.isImportDeclaration(statement) && !statement.importClause) imports.push(statement.getText());
    const isModuleSyntax = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    edits.blank(statement.getStart(), statement.end - (isModuleSyntax ? 0 : withoutExport(statement).length));
  }
  const last = resultStatement(unit.file);
  if (last) {
    edits.before(last.getStart(), ";return (");
    edits.after(last.expression.end, ")");
  }
  return [
    { text: `${imports.join("\n")}\nconst tsnb$last = await (async () => { ${aliases.join(" ")}` },
    { text: `${edits.apply().text} `, from: { label: cell.label, line: 1 } },
    { text: "})();\nif (tsnb$last instanceof Node && !tsnb$last.parentNode) root.append(tsnb$last);" },
  ];
}

function importLine(name: string, { specifier, imported }: ImportSource, binding: Binding): string {
  if (specifier === "tsnb" || specifier.startsWith("node:")) {
    throw new UserError(
      `Cannot send '${binding.name}' to the page: it comes from ${specifier}, which only the kernel has`,
      "PageError",
    );
  }
  const absolute = isPath(specifier) ? resolve(dirname(binding.unit.file.fileName), specifier) : specifier;
  return importStatement(name, { specifier: absolute, imported });
}

function withoutExport(node: ts.Node): string {
  return node.getText().replace(/^export\s+(default\s+)?/, "");
}
