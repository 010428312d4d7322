import { dirname, join, resolve } from "pathe";
import ts from "typescript";
import { messageOf, UserError } from "../../common/errors.ts";
import { isRecord, RECORD_KEY, type RecordedPackages, withRecorded } from "../../common/version-record.ts";
import { installPackages } from "../../engine/compiler/install-packages.ts";
import { describeUpdate } from "../../engine/compiler/package-versions.ts";
import { inScratchFolder } from "../../hosts/node/disk/scratch-folder.ts";
import { createPackages } from "../../hosts/node/packages/npm-packages.ts";
import { keyOf, readRecord } from "../../modules/recorded.ts";
import { parsePackage } from "../../modules/specifiers.ts";
import type { Document } from "./document.ts";
import { findDocuments, textOf } from "./find-documents.ts";
import { findPackages } from "./imported-packages.ts";
import { openForChecking, progressOn } from "./open-engine.ts";
import { replaceFile } from "./save-document.ts";
import { Terminal } from "./terminal.ts";

/** Has notebooks record the newest versions of the named packages, or of all. No file changes unless all can. */
export async function updateDocuments(paths: string[], names: string[], dist: URL): Promise<void> {
  const notebooks = findDocuments(paths).filter(({ notebook }) => notebook);
  if (notebooks.length === 0) {
    throw new UserError('only a notebook has a record of versions. In a Markdown page, import from "npm:name@version"');
  }
  const terminal = new Terminal();
  const updated: [Document, RecordedPackages][] = [];
  try {
    for (const notebook of notebooks) updated.push([notebook, await newestFor(notebook, names, dist, terminal)]);
  } finally {
    terminal.showStatus("");
  }
  const imported = updated.flatMap(([, used]) => Object.keys(used).map((key) => parsePackage(key).name));
  const unknown = names.find((name) => !imported.includes(name));
  if (unknown) throw new UserError(`--package ${unknown}: no notebook imports a package of that name`);

  for (const [{ path, versions }, used] of updated) {
    const old = readRecord(versions).packages;
    const lines = [
      ...Object.entries(used).map(([key, to]) => describeUpdate({ key, from: old.get(key), to })),
      ...[...old.keys()].filter((key) => !Object.hasOwn(used, key)).map((key) => `${key} is no longer imported`),
    ];
    const record = withRecorded({ ...(isRecord(versions) && versions), format: 1, packages: {} }, used);
    const isDamaged = readRecord(versions).fault !== undefined;
    const hasChanged = isDamaged || old.size !== Object.keys(used).length || withRecorded(versions, used) !== versions;
    if (hasChanged) await replaceFile(path, withMetadata(textOf(path), record));
    terminal.write("stdout", lines.map((line) => `${path}: ${line}\n`).join("") || `${path} imports no package\n`);
  }
}

/** Installs into an empty folder, as on a new machine, and so also learns that the versions go together. */
function newestFor(document: Document, names: string[], dist: URL, terminal: Terminal): Promise<RecordedPackages> {
  const { packages: recorded, fault } = readRecord(document.versions);
  if ((Object(document.versions).format ?? 1) !== 1) throw new UserError(`${document.path}: ${fault}`);
  const kept = [...recorded].filter(([key]) => names.length > 0 && !names.includes(parsePackage(key).name));
  const versions = { format: 1, packages: Object.fromEntries(kept) };
  return inScratchFolder(async (work) => {
    const packages = createPackages(join(work, "packages"), dirname(resolve(document.path)));
    const opened = openForChecking({ ...document, versions }, dist, false, packages);
    const notebook = opened.engine.typed;
    const progress = { ...progressOn(terminal), conclude() {} };
    try {
      // The named ones go first, or another package's recorded dependency would hold them back.
      const isNamed = ({ name }: { name: string }): number => Number(names.includes(name));
      const found = (await findPackages(opened, document)).sort((a, b) => isNamed(b) - isNamed(a));
      for (const { directory, isInstalled, isOptional, ...wanted } of found) {
        const fetching = isInstalled
          ? installPackages(notebook, [keyOf(wanted)], directory, progress, { print() {}, warn() {} })
          : notebook.compiler.modules.fetchPackage(wanted, directory, progress);
        await fetching.catch((error: unknown) => {
          if (!(error instanceof UserError)) throw error;
          if (!isOptional || recorded.has(keyOf(wanted))) {
            throw new UserError(`${document.path}: ${messageOf(error)}. Nothing was changed`);
          }
        });
      }
      return opened.engine.versions.used;
    } finally {
      opened.engine.dispose();
    }
  });
}

/** A notebook's text with another record. All else stays as it is spelt, since JSON.parse would round a long number. */
function withMetadata(text: string, record: unknown): string {
  const file = ts.parseJsonText("notebook.json", text);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "";
  const newline = indent && (text.includes("\r\n") ? "\r\n" : "\n");
  function put(object: ts.ObjectLiteralExpression, [key = "", ...rest]: string[], depth: number): string {
    const value = object.properties
      .filter(ts.isPropertyAssignment)
      .findLast(({ name }) => (name as ts.StringLiteral).text === key)?.initializer;
    if (value && rest.length > 0 && ts.isObjectLiteralExpression(value)) return put(value, rest, depth + 1);
    const margin = newline + indent.repeat(depth);
    const spelt = JSON.stringify(rest.length > 0 ? { [RECORD_KEY]: record } : record, undefined, indent).replaceAll(
      "\n",
      margin,
    );
    if (value) return text.slice(0, value.getStart(file)) + spelt + text.slice(value.end);
    const { end, length } = object.properties;
    return `${text.slice(0, end)}${length > 0 ? "," : ""}${margin}"${key}": ${spelt}${text.slice(end)}`;
  }
  return put(file.statements[0]?.expression as ts.ObjectLiteralExpression, ["metadata", RECORD_KEY], 1);
}
