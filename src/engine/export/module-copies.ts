/**
 * A local module that imports data runs only in tsnb. So a plain export uses a copy that reads the data with code, and
 * copies of the modules that lead to it. Each lies beside its original, where its other imports and paths still hold.
 */
import { basename, dirname, extname, relative } from "pathe";
import ts from "typescript";
import { importedNames } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { findSpecifiers } from "../../cell/specifier-literals.ts";
import { UserError } from "../../common/errors.ts";
import { readText, withSources } from "../../common/files.ts";
import { dataKindOf } from "../../common/import-attributes.ts";
import type { Progress } from "../../common/platform.ts";
import { decodeText, encodeText } from "../../common/text.ts";
import { isInPackage, isUrl, splitSuffix } from "../../modules/specifiers.ts";
import type { Parts } from "../notebook.ts";
import { asNamespace, spellDataRead } from "./data-reads.ts";
import { type HeadImport, writeImports } from "./head-imports.ts";

type Notebook = Parts<"platform" | "compiler">;

interface OwnModule {
  tree: ts.SourceFile;
  /** With the ids that they lead to. */
  imports: Map<ts.StringLiteralLike, string>;
}

const CODE = /\.(?:m?[jt]s|[jt]sx)$/;
const MARK = "// %export made this from";

/** Writes the copies that the modules with these ids need. Gives their paths, by their originals'. */
export async function copyModules(notebook: Notebook, ids: string[], progress: Progress): Promise<Map<string, string>> {
  const { files, sources } = notebook.platform;
  const modules = await withSources(sources, () => findModules(notebook, ids));
  const copies = new Map<string, string>();
  for (let count = -1; count < copies.size;) {
    count = copies.size;
    for (const [path, { imports }] of modules) {
      const needsCopy = [...imports.values()].some((id) => dataKindOf(id) || copies.has(id));
      if (needsCopy) copies.set(path, path.replace(CODE, ".exported$&"));
    }
  }
  for (const [path, copy] of copies) {
    const earlier = await withSources(sources, () => readText(sources, copy));
    if (earlier === undefined || earlier.startsWith(MARK)) continue;
    const [original, taken] = [path, copy].map((each) => notebook.compiler.modules.labelOf(each));
    const finding = `${original} imports data, so the export needs a copy of it, but ${taken} is another file`;
    throw new UserError(`${finding}. Rename that, or use --bundle.`, "ExportError");
  }
  for (const [path, copy] of copies) {
    await files.write(copy, encodeText(await rewrite(notebook, modules.get(path) as OwnModule, copies, progress)));
  }
  if (copies.size > 0) await notebook.compiler.modules.refresh();
  return copies;
}

/** Names a copy from `folder`, with the ending that the original was named by. */
export function specifierOfCopy(written: string, copy: string, folder: string): string {
  const [name, suffix = ""] = splitSuffix(written);
  const path = relative(folder, copy).replace(CODE, CODE.test(name) ? extname(name) : "");
  return `${path.startsWith("../") ? "" : "./"}${path}${suffix}`;
}

function findModules({ compiler: { modules } }: Notebook, ids: string[]): Map<string, OwnModule> {
  const found = new Map<string, OwnModule>();
  const paths = new Set(ids);
  for (const path of paths) {
    const isOwn = CODE.test(path) && !isUrl(path) && !isInPackage(path);
    const bytes = isOwn ? modules.watched.read(path) : undefined;
    if (!bytes) continue;
    const tree = ts.createSourceFile(path, decodeText(bytes), ts.ScriptTarget.Latest, true);
    const imports = new Map<ts.StringLiteralLike, string>();
    for (const literal of findSpecifiers(tree)) {
      try {
        const resolution = modules.resolver.resolve(literal.text, path);
        if ("id" in resolution) imports.set(literal, resolution.id);
      } catch {
        // It may be a file of types alone, or one that is imported only if it is there.
      }
    }
    found.set(path, { tree, imports });
    for (const id of imports.values()) paths.add(id);
  }
  return found;
}

async function rewrite(
  { compiler: { modules } }: Notebook,
  { tree, imports }: OwnModule,
  copies: Map<string, string>,
  progress: Progress,
): Promise<string> {
  const edits = new Edits(tree.text);
  const [head, reads]: [HeadImport[], string[]] = [[], []];
  for (const [literal, id] of imports) {
    const { parent } = literal;
    const copy = copies.get(id);
    if (copy) {
      const specifier = specifierOfCopy(literal.text, copy, dirname(tree.fileName));
      edits.replace(literal.getStart(), literal.end, JSON.stringify(specifier));
    }
    if (!dataKindOf(id) || ts.isLiteralTypeNode(parent)) continue;
    // One that is imported only in some function may not have been read yet.
    await modules.data.load(id, progress);
    const read = spellDataRead(isUrl(id) ? id : literal.text, modules.data.get(id), /tsx?$/.test(tree.fileName));
    head.push(...read.imports);
    edits.replace(parent.getStart(), parent.end, ts.isCallExpression(parent) ? asNamespace(read.promise) : "");
    reads.push(...statementsFor(parent, read.promise, `tsnb$data${reads.length}`));
  }
  const note = `${MARK} ${basename(tree.fileName)}, and writes it anew each time.`;
  const body = edits.apply().text.replace(/^#!.*/, "");
  return [note, writeImports(head), ...reads, body].filter(Boolean).join("\n");
}

/** What stands for an import or an export of data. `spare` is a name that nothing else has. */
function statementsFor(node: ts.Node, promise: string, spare: string): string[] {
  const declare = (name: string, isWhole: boolean): string =>
    `const ${name} = await ${isWhole ? asNamespace(promise) : promise};`;
  if (ts.isImportDeclaration(node)) {
    return importedNames(node).map(({ local, imported }) => declare(local.text, imported === "*"));
  }
  const clause = ts.isExportDeclaration(node) ? node.exportClause : undefined;
  if (!clause) return [];
  const names = ts.isNamespaceExport(clause) ? [clause.name] : clause.elements.map(({ name }) => name);
  const exported = names.map((name) => `${spare} as ${name.getText()}`);
  return [declare(spare, ts.isNamespaceExport(clause)), `export { ${exported.join(", ")} };`];
}
