import { resolve } from "pathe";
import ts from "typescript";
import { type ImportSource, importOf, isCodeOnly } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { isEvaluated } from "../../cell/references.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { isPath } from "../../modules/specifiers.ts";
import type { Binding } from "../../checker/bind.ts";
import { type Section, targetOf } from "../../state/model.ts";
import type { NameTable } from "../../state/name-table.ts";
import { reach } from "../../state/reach.ts";
import { importStatement } from "../compiler/implicit-imports.ts";
import { positionAt, splitLines } from "../errors/excerpt.ts";
import type { Parts } from "../notebook.ts";
import { RuntimeLost, type Supervisor } from "../supervision/supervisor.ts";

export interface Program {
  text: string;
  /** For each line that a person wrote, where: `In[3]:2`. */
  origins: (string | undefined)[];
}

/** Lines of a program, and where the first of them came from. */
interface Lines {
  text: string;
  from?: { label: string; line: number };
}

/** One module: the imports, values and code that a section uses, then the section itself in a scope of its own. */
export async function writeProgram({ state, runtime }: Parts<"state" | "runtime">, section: Section): Promise<Program> {
  const needed = valuesNeededBy(state.names, section);
  const variables = needed.filter((binding) => !isCodeOnly(binding));
  const stretches = [
    { text: `let { ${variables.map(({ name }) => name).join(", ")} } = (${await valuesOf(runtime, variables)});` },
    ...needed.filter(isCodeOnly).flatMap((binding) => declarationOf(state.names, binding, section.cell.directory)),
    ...bodyOf(section),
  ];
  const origins = stretches.flatMap(({ text, from }: Lines) =>
    splitLines(text).map((_, index) => from && `${from.label}:${from.line + index}`),
  );
  return { text: stretches.map(({ text }) => text).join("\n"), origins };
}

/** Oldest first. A variable goes as its value, so what went into making that is not needed. */
function valuesNeededBy(names: NameTable, { cell }: Section): Binding[] {
  const uses = reach(
    names.usesOf(cell),
    ({ declared }, { reference }) => isEvaluated(reference) && isCodeOnly(declared),
  );
  const found = uses
    .filter(({ reference }) => isEvaluated(reference))
    .flatMap((use) => {
      const binding = targetOf(use)?.declared ?? use.binding;
      if (binding?.resultOf && use.reference.node.getSourceFile() !== cell.tree) {
        throw new UserError(
          "Cannot send a function to the page that uses an earlier '_'. Give that value a name",
          "PageError",
        );
      }
      return binding?.hasValue ? [binding] : [];
    });
  const position = ({ nodes }: Binding): number => nodes[0]?.pos ?? 0;
  found.sort((a, b) => a.cell.id - b.cell.id || position(a) - position(b));
  // Of two declarations of one name, the newer is kept, at the position of the older.
  return [...new Map(found.map((binding) => [binding.name, binding])).values()];
}

function valuesOf(runtime: Supervisor, variables: Binding[]): Promise<string> {
  const sources = variables.map(({ name, resultOf }) => ({ name, kind: resultOf ? "result" : "variable" }) as const);
  return runtime.call("valuesAsSource", sources).catch((error: unknown) => {
    if (error instanceof RuntimeLost) throw error;
    const advice = "Only plain data and declared code can go";
    throw new UserError(`Cannot send a value to the page: ${messageOf(error)}. ${advice}`, "PageError");
  });
}

function declarationOf(names: NameTable, binding: Binding, directory: string): Lines[] {
  const source = binding.implies ?? importOf(binding);
  if (source) return [{ text: importLine(binding.name, source, binding, directory) }];
  const label = names.versionOf(binding)?.section.source.label;
  return binding.nodes.map((node) => ({
    text: `${ts.isVariableDeclaration(node) ? "const " : ""}${withoutExport(node)};`,
    from: label ? { label, line: positionAt(binding.cell.tree.text, node.getStart()).line } : undefined,
  }));
}

/** The section's own imports get other names outside its scope, where they could clash with what it uses. */
function bodyOf({ cell, source: { label } }: Section): Lines[] {
  const imports: string[] = [];
  const aliases = [...cell.bindings.values()].flatMap((binding, index) => {
    const source = binding.hasValue && importOf(binding);
    if (source) imports.push(importLine(`tsnb$import${index}`, source, binding, cell.directory));
    return source ? [`const ${binding.name} = tsnb$import${index};`] : [];
  });

  const edits = new Edits(cell.tree.text);
  for (const statement of cell.tree.statements) {
    if (ts.isImportDeclaration(statement) && !statement.importClause) imports.push(statement.getText());
    const isModuleSyntax = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    edits.blank(statement.getStart(), statement.end - (isModuleSyntax ? 0 : withoutExport(statement).length));
  }
  const last = resultStatement(cell.tree);
  if (last) {
    edits.before(last.getStart(), ";return (");
    edits.after(last.expression.end, ")");
  }
  return [
    { text: `${imports.join("\n")}\nconst tsnb$last = await (async () => { ${aliases.join(" ")}` },
    { text: `${edits.apply().text} `, from: { label, line: 1 } },
    { text: "})();\nif (tsnb$last instanceof Node && !tsnb$last.parentNode) root.append(tsnb$last);" },
  ];
}

function importLine(name: string, { specifier, imported }: ImportSource, binding: Binding, directory: string): string {
  if (specifier === "tsnb" || specifier.startsWith("node:")) {
    throw new UserError(
      `Cannot send '${binding.name}' to the page: it comes from ${specifier}, which only the kernel has`,
      "PageError",
    );
  }
  const from = binding.cell.directory;
  const isElsewhere = isPath(specifier) && from !== directory;
  return importStatement(name, { specifier: isElsewhere ? resolve(from, specifier) : specifier, imported });
}

function withoutExport(node: ts.Node): string {
  return node.getText().replace(/^export\s+(default\s+)?/, "");
}
