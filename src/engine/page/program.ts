import { dirname, resolve } from "pathe";
import ts from "typescript";
import { type ImportSource, importOf, isCodeOnly } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { isPath } from "../../modules/specifiers.ts";
import { type Binding, bindingsOf } from "../../types/unit.ts";
import { importStatement } from "../implicit.ts";
import type { Part } from "../memory.ts";
import type { Notebook } from "../notebook.ts";
import { RuntimeLost } from "../supervisor.ts";
import { declarationsUsedBy } from "../uses.ts";

/** One module: the imports, values and code that a part uses, then the part itself in a scope of its own. */
export async function writeProgram({ memory, runtime }: Notebook, { unit }: Part): Promise<string> {
  const used = declarationsUsedBy(unit, memory, { valuesOnly: true });
  // In the place of a name's first use, its newest declaration.
  const needed = [...new Map(used.map((binding) => [binding.name, binding])).values()];
  const variables = needed.filter((binding) => !isCodeOnly(binding)).map(({ name }) => name);
  const values = await runtime.call("valuesAsSource", variables).catch((error: unknown) => {
    if (error instanceof RuntimeLost) throw error;
    throw new UserError(
      `Cannot send a value to the page: ${messageOf(error)}. Only plain data and declared code can go`,
      "PageError",
    );
  });

  const imports: string[] = [];
  const code = needed.filter(isCodeOnly).flatMap((binding) => {
    const source = binding.implies ?? importOf(binding);
    if (source) imports.push(importLine(binding.name, source, binding));
    return source
      ? []
      : binding.nodes.map((node) => `${ts.isVariableDeclaration(node) ? "const " : ""}${withoutExport(node)};`);
  });

  const edits = new Edits(unit.file.text);
  const aliases = bindingsOf(unit).flatMap((binding, index) => {
    const source = binding.hasValue && importOf(binding);
    if (source) imports.push(importLine(`tsnb$import${index}`, source, binding));
    return source ? [`const ${binding.name} = tsnb$import${index};`] : [];
  });
  for (const statement of unit.file.statements) {
    const start = statement.getStart();
    if (ts.isImportDeclaration(statement) && !statement.importClause) imports.push(statement.getText());
    const isModuleSyntax = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    edits.blank(start, isModuleSyntax ? statement.end : statement.end - withoutExport(statement).length);
  }
  const last = resultStatement(unit.file);
  if (last) {
    edits.before(last.getStart(), ";return (");
    edits.after(last.expression.end, ")");
  }
  const body = `(async () => { ${aliases.join(" ")}\n${edits.apply().text}\n})()`;
  const ending = `const tsnb$last = await ${body};\nif (tsnb$last instanceof Node && !tsnb$last.parentNode) root.append(tsnb$last);`;
  return [...imports, `let { ${variables.join(", ")} } = (${values});`, ...code, ending].join("\n");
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
