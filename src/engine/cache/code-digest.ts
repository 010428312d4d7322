import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { resolve } from "pathe";
import ts from "typescript";
import { importOf } from "../../cell/declarations.ts";
import { isPrimitiveLiteral, walk } from "../../cell/syntax.ts";
import type { Binding, BoundCell } from "../../checker/bind.ts";
import type { CachedCell } from "../../common/contract.ts";
import { withSources } from "../../common/files.ts";
import { encodeText } from "../../common/text.ts";
import { isPath, parsePackage } from "../../modules/specifiers.ts";
import { targetOf, type Version } from "../../state/model.ts";
import { reach } from "../../state/reach.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";
import { type Inputs, isPlainCode } from "./cell-inputs.ts";

type Describing = Execution<"platform" | "state" | "compiler">;

const MAX_PATHS = 100;

/** What the runtime needs to know of a cached cell's code, and of the code that it rests on. */
export async function describeCode(
  execution: Describing,
  cell: BoundCell,
  { sources, compared }: Inputs,
): Promise<Pick<CachedCell, "codeDigest" | "sourceOnlyDigest" | "namedPaths">> {
  const restingOn = (isSkipped: (version: Version) => boolean): Binding[] => {
    const uses = reach(execution.notebook.state.names.usesOf(cell), (version) => !isSkipped(version));
    const bindings = uses.flatMap((use) => {
      const version = targetOf(use);
      return version && isSkipped(version) ? [] : (version?.declared ?? use.binding ?? []);
    });
    return [...new Set(bindings)].filter((used) => !used.resultOf && used.implies?.specifier !== "tsnb");
  };
  // A variable is known by its value, however that came about.
  const used = restingOn((version) => compared.get(version) === "variable");
  const sourceSaysAll = sources.length === compared.size && [...compared.keys()].every(isFixedBySource);
  return {
    codeDigest: await digestOf(execution, cell, used),
    sourceOnlyDigest: sourceSaysAll
      ? await digestOf(
          execution,
          cell,
          restingOn(() => false),
        )
      : undefined,
    namedPaths: pathsNamedIn([cell.tree, ...used.flatMap(({ nodes }) => nodes)], cell.directory),
  };
}

function isFixedBySource({ declared }: Version): boolean {
  const [node] = declared.nodes;
  const isLiteral =
    declared.kind === "const" && node && ts.isVariableDeclaration(node) && isPrimitiveLiteral(node.initializer);
  return isLiteral || (declared.hasValue && isPlainCode(declared));
}

/** Covers the code, the declarations given, and the modules and package versions that they import. */
async function digestOf(execution: Describing, cell: BoundCell, used: Binding[]): Promise<string> {
  const texts = used.map(({ nodes }) => nodes.map((node) => node.getText()).join("\n"));
  const imports = [
    ...cell.imports.map(({ text }) => ({ specifier: text, importer: cell })),
    ...used.flatMap((binding) => {
      const within = binding.cell.imports.filter((literal) =>
        binding.nodes.some(({ pos, end }) => pos <= literal.pos && literal.end <= end),
      );
      const specifiers = [importOf(binding)?.specifier ?? [], within.map(({ text }) => text)].flat();
      return specifiers.map((specifier) => ({ specifier, importer: binding.cell }));
    }),
  ];
  for (const { specifier, importer } of imports) {
    texts.push(specifier, ...(await describeImport(execution, specifier, importer).catch(() => [])));
  }
  // The order in which cells were run says nothing about the result.
  const all = [
    cell.tree.statements.map((statement) => statement.getText()).filter((text) => text !== ";"),
    [...new Set(texts)].sort(),
  ];
  return digest(encodeText(JSON.stringify(all).replaceAll("\\r\\n", "\\n"))).slice(0, 24);
}

async function describeImport(describing: Describing, specifier: string, importer: BoundCell): Promise<string[]> {
  const { notebook } = describing;
  const { modules } = notebook.compiler;
  const paths = new Set<string>();
  await modules.prepare(specifier, importer.tree.fileName, progressLine(describing), paths);
  return withSources(notebook.platform.sources, () => {
    if (paths.size > 0 || isPath(specifier)) {
      return [...paths].map((path) => {
        const state = modules.data.get(path)?.state ?? modules.watched.read(path) ?? new Uint8Array();
        return digest(
          state instanceof Uint8Array ? state : (notebook.platform.sources.read(state.path) ?? new Uint8Array()),
        );
      });
    }
    return [modules.resolver.findPackage(parsePackage(specifier), importer.directory)?.manifest.version ?? ""];
  });
}

/** An entry whose key was made from source alone has no list of files, so any string that could name one counts. */
function pathsNamedIn(roots: ts.Node[], directory: string): string[] {
  const found = new Set<string>();
  for (const root of roots) {
    walk(root, (node) => {
      if (ts.isStringLiteralLike(node) && /^[^\n\0]{1,250}\.[a-z]\w{0,9}$/i.test(node.text)) {
        found.add(resolve(directory, node.text));
      }
      return !ts.isImportDeclaration(node);
    });
  }
  return [...found].slice(0, MAX_PATHS);
}

function digest(bytes: Uint8Array): string {
  return bytesToHex(sha256(bytes));
}
