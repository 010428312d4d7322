/** TypeScript's own fix only knows the files of its program, and takes the cells for modules to import from. */
import { relative, resolve } from "pathe";
import ts from "typescript";
import { findDeclarations, type ImportSource } from "../../../cell/declarations.ts";
import { hasModifier, parse } from "../../../cell/syntax.ts";
import type { BoundCell } from "../../../checker/bind.ts";
import { readText, type Sources, withSources } from "../../../common/files.ts";
import { ancestors } from "../../../modules/resolver.ts";
import type { Section } from "../../../state/model.ts";
import { importStatement } from "../../compiler/implicit-imports.ts";
import type { ReadCell } from "../../document/document-model.ts";
import { withWritten } from "../../document/written-files.ts";
import { examineSection, type Inquiry } from "./inquiry.ts";
import { insertion, type TreeFix } from "./tree-fix.ts";

const MAX_OFFERED = 6;
/** How many files and folders are looked at for a local module, nearest first. */
const MAX_ENTRIES = 300;
const MODULE = /(?<!\.d)\.m?[jt]sx?$/;

/** The imports that would supply a name to the last of `cells`. */
export async function findImports(inquiry: Inquiry, cells: ReadCell[], name: string): Promise<ImportSource[]> {
  const { platform } = inquiry;
  const last = cells.at(-1) as ReadCell;
  const { directory, written } = last.surroundings;
  const sources = withWritten(platform.sources, () => written);
  const found = await withSources(platform.sources, () => inLocalFiles(sources, [...written.keys()], directory, name));
  for (const cell of cells) {
    for (const section of cell.sections.filter((each) => cell === last || each.written.imports.length > 0)) {
      const exporters = await examineSection(inquiry, cell, section, (types, code) =>
        [...importedBy(types, code, directory), ...(cell === last ? builtinsOf(types, platform.builtins) : [])].filter(
          ([, module]) => types.tryGetMemberInModuleExports(name, module),
        ),
      );
      found.push(...exporters.map(([specifier]) => ({ specifier, imported: name })));
    }
  }
  found.push(...(await asPackage(inquiry, cells, name)));
  // `./util` and `./util.ts` are one module.
  return [...new Map(found.map((source) => [source.specifier.replace(MODULE, ""), source])).values()].slice(
    0,
    MAX_OFFERED,
  );
}

/** Adds to an import that the code has from that module, or else writes one above its first statement. */
export function importFix({ tree }: BoundCell, name: string, source: ImportSource): TreeFix {
  const title = importStatement(name, source).replace(/^import(.*);$/, "Import$1");
  const imports = tree.statements.filter(ts.isImportDeclaration);
  const clause = imports.find(
    ({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === source.specifier,
  )?.importClause;
  const named = clause?.phaseModifier ? undefined : clause?.namedBindings;
  const lastName = named && ts.isNamedImports(named) ? named.elements.at(-1) : undefined;
  if (lastName && source.imported === name) return { title, changes: [insertion(tree, lastName.end, `, ${name}`)] };
  // Commands are empty statements here, and stay on top.
  const first = tree.statements.find((statement) => !ts.isEmptyStatement(statement));
  const at = first?.getStart(tree, true) ?? 0;
  return { title, changes: [insertion(tree, at, `${importStatement(name, source)}\n`)] };
}

type Module = [specifier: string, symbol: ts.Symbol];

function importedBy(types: ts.TypeChecker, code: BoundCell, directory: string): Module[] {
  return code.imports.flatMap((literal): Module[] => {
    const symbol = types.getSymbolAtLocation(literal);
    const isMoved = literal.text.startsWith(".") && code.directory !== directory;
    return symbol && !isMoved ? [[literal.text, symbol]] : [];
  });
}

function builtinsOf(types: ts.TypeChecker, builtins: readonly string[]): Module[] {
  const ambient = new Map(types.getAmbientModules().map((symbol) => [symbol.name.slice(1, -1), symbol]));
  return builtins.flatMap((name): Module[] => {
    const symbol = ambient.get(`node:${name}`);
    return symbol ? [[`node:${name}`, symbol]] : [];
  });
}

function inLocalFiles(sources: Sources, written: string[], directory: string, name: string): ImportSource[] {
  const paths = new Set([...written, directory]);
  for (const path of paths) {
    if (paths.size >= MAX_ENTRIES || sources.kind(path) !== "directory") continue;
    const entries = sources.list(path).filter((entry) => !entry.startsWith(".") && entry !== "node_modules");
    for (const entry of entries.filter((each) => MODULE.test(each) || !each.includes("."))) {
      paths.add(resolve(path, entry));
    }
  }
  return [...paths].slice(0, MAX_ENTRIES).flatMap((path) => {
    const text = MODULE.test(path) && sources.kind(path) === "file" ? readText(sources, path) : undefined;
    const kind = path.endsWith("x") ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
    const imported = text?.includes(name) ? exportOf(parse(text, kind), name) : undefined;
    const specifier = relative(directory, path).replace(/^(?!\.\.\/)/, "./");
    return imported ? [{ specifier, imported }] : [];
  });
}

/** The export by which a module gives this name. */
function exportOf(tree: ts.SourceFile, name: string): string | undefined {
  for (const node of findDeclarations(tree).get(name)?.nodes ?? []) {
    if (hasModifier(node, ts.SyntaxKind.DefaultKeyword)) return "default";
    if (ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Export) return name;
  }
  for (const statement of tree.statements) {
    if (ts.isExportAssignment(statement) && statement.expression.getText() === name) return "default";
    const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
    if (clause && ts.isNamedExports(clause) && clause.elements.some((each) => each.name.text === name)) return name;
  }
  return undefined;
}

/** For `dayjs`, `nanoid` or `d3`, where a package of that name is installed. Only its types tell how to import it. */
async function asPackage(inquiry: Inquiry, cells: ReadCell[], name: string): Promise<ImportSource[]> {
  const { sources, packages } = inquiry.platform;
  const specifier = name.toLowerCase();
  const roots = [...ancestors(cells.at(-1)?.surroundings.directory ?? "/"), packages.folder];
  const isIn = (root: string): boolean =>
    sources.kind(resolve(root, "node_modules", specifier, "package.json")) === "file";
  if (!(await withSources(sources, () => roots.some(isIn)))) return [];

  const probe = { id: "an import to try", text: `import {} from ${JSON.stringify(specifier)}` };
  const read = (await inquiry.document.walk([...cells, probe], inquiry.pause, {})).cells.at(-1) as ReadCell;
  const imported = await examineSection(inquiry, read, read.sections[0] as Section, (types, code) => {
    const [, module] = importedBy(types, code, code.directory)[0] ?? [];
    const has = (key: string): boolean => module?.exports?.has(ts.escapeLeadingUnderscores(key)) ?? true;
    if (module && !has("export=") && types.tryGetMemberInModuleExports(name, module)) return name;
    return has("default") || has("export=") ? "default" : "*";
  });
  return [{ specifier, imported }];
}
