import { relative } from "node:path";
import ts from "typescript";
import { UserError } from "../../common/errors.ts";
import { readText } from "../../common/files.ts";
import { withoutAttributes } from "../../common/import-attributes.ts";
import { NOTHING_WRITTEN } from "../../engine/document/written-files.ts";
import { keyOf, packageIn, pinned, readRecord } from "../../modules/recorded.ts";
import { ModuleNotFound } from "../../modules/resolver.ts";
import { isInPackage, isTag, type PackageSpecifier, parsePackage } from "../../modules/specifiers.ts";
import type { Shipment } from "../ship-packages.ts";
import { cellsOf, type Document } from "./document.ts";
import { filesIn, textOf } from "./find-documents.ts";
import { readNotebook } from "./notebook-file.ts";
import { type DocumentEngine, openForChecking } from "./open-engine.ts";

export interface ImportedPackage extends Pick<PackageSpecifier, "name" | "range"> {
  /** Whether `%install` names it. Plain imports then get it, whatever its range. */
  isInstalled: boolean;
  /** The working directory at that point. */
  directory: string;
  /** Whether its cell is skipped, or marked as one that may fail. */
  isOptional: boolean;
}

/** The packages that a document's cells name, and the local modules that those import. It fetches and runs nothing. */
export async function findPackages(
  { engine, overlayFiles }: DocumentEngine,
  document: Document,
): Promise<ImportedPackage[]> {
  const { platform, compiler, document: typed } = engine.typed;
  const { resolver } = compiler.modules;
  await compiler.settings.refresh();
  const blocks = document.parts.filter((part) => part.kind === "code");
  const found: ImportedPackage[] = [];
  const seen = new Set<string>();
  for (const [index, { sketch, surroundings, effects }] of typed.layout.layOut(cellsOf(blocks), false).entries()) {
    const { directory, options } = surroundings;
    const isOptional = blocks[index]?.isSkipped || blocks[index]?.failure !== "none";
    const add = (specifier: string, isInstalled: boolean): void => {
      const wanted = packageIn(withoutAttributes(specifier));
      if (wanted) found.push({ name: wanted.name, range: wanted.range, isInstalled, directory, isOptional });
    };
    const follow = (specifier: string, importer: string): void => {
      try {
        const target = resolver.resolve(specifier, importer);
        if (target.kind === "uninstalled" || (target.kind === "file" && isInPackage(target.id))) {
          return add(specifier, false);
        }
        if (target.kind !== "file" || !/\.[cm]?[jt]sx?$/.test(target.id) || seen.has(target.id)) return;
        seen.add(target.id);
        const { importedFiles } = ts.preProcessFile(readText(platform.sources, target.id) ?? "");
        for (const { fileName } of importedFiles) follow(fileName, target.id);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        // A package of types alone has no file to run. Any other fault is told to the cell when it runs.
        if (error instanceof ModuleNotFound) add(specifier, false);
      }
    };
    overlayFiles(surroundings.written);
    compiler.modules.configure(options);
    for (const { effect } of effects) {
      if (effect.kind === "install") for (const each of effect.packages) add(each, true);
    }
    for (const specifier of sketch.specifiers) follow(specifier, `${directory}/cell.ts`);
    const jsxSource = /@jsxImportSource\s+([^\s*]+)/.exec(sketch.parts.code)?.[1];
    if ((jsxSource || (options.jsx && options.jsx !== ts.JsxEmit.React)) && /<\/|\/>/.test(sketch.parts.code)) {
      follow(`${jsxSource ?? options.jsxImportSource ?? "react"}/jsx-runtime`, `${directory}/cell.ts`);
    }
  }
  overlayFiles(NOTHING_WRITTEN);

  // `import(name)` shows in the record alone.
  const keys = new Set(found.map(recordKeyOf));
  for (const key of readRecord(document.versions).packages.keys()) {
    const { name, range } = parsePackage(key);
    const isNamed = blocks.some(({ text }) =>
      ['"', "'", "`"].some((quote) => text.includes(`${quote}${range ? "npm:" : ""}${key}${quote}`)),
    );
    if (isNamed && !keys.has(key)) {
      found.push({ name, range, isInstalled: false, directory: platform.directory, isOptional: true });
    }
  }
  return found;
}

function recordKeyOf(imported: ImportedPackage): string {
  return imported.isInstalled ? imported.name : keyOf(imported);
}

/** What a site must ship for these documents, in the versions that they record. `folder` is where messages name them from. */
export async function packagesToShip(documents: Document[], folder: string, dist: URL): Promise<Shipment[]> {
  const shipments = new Map<string, Shipment>();
  for (const document of documents) {
    const opened = openForChecking(document, dist);
    const found = await findPackages(opened, document).finally(() => opened.engine.dispose());
    const { packages } = readRecord(document.versions);
    for (const imported of found) {
      const { name, range = "*", isInstalled } = imported;
      if (!isInstalled && range === "*" && found.some((other) => other.isInstalled && other.name === name)) continue;
      const looksAgain = isInstalled && isTag(range);
      const request = pinned(
        { alias: name, name, range },
        looksAgain ? undefined : packages.get(recordKeyOf(imported)),
      );
      shipments.set(JSON.stringify(request), { ...request, importer: relative(folder, document.path) });
    }
  }
  return [...shipments.values()];
}

/** The TypeScript notebooks in a folder. A site may well hold others, and damaged ones. */
export function notebooksIn(folder: string): Document[] {
  return filesIn(folder)
    .filter((path) => /\.ipynb$/i.test(path))
    .flatMap((path) => {
      try {
        return [readNotebook(path, textOf(path))];
      } catch (error) {
        if (error instanceof UserError) return [];
        throw error;
      }
    });
}
