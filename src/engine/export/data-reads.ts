/** No other runtime imports a CSV file, so an exported module reads its data files with code. */
import { dataKindOf, attributesOf, withoutAttributes } from "../../common/import-attributes.ts";
import { markedEncoding } from "../../common/text.ts";
import type { DataFile } from "../../modules/data-files.ts";
import { isTable, rowTypeOf } from "../../modules/data-source.ts";
import { isPath, isUrl } from "../../modules/specifiers.ts";
import type { HeadImport } from "./head-imports.ts";

/** They are imported under names that no cell has. */
const READ_FILE = {
  specifier: "node:fs/promises",
  name: { imported: "readFile", local: "tsnb$readFile", isType: false },
};
const CSV = { specifier: "tsnb", name: { imported: "csv", local: "tsnb$csv", isType: false } };

export interface DataRead {
  /** An expression for a promise of what the file's default export would be. */
  promise: string;
  imports: HeadImport[];
}

/** `specifier` is as seen from the exported module. */
export function readData(specifier: string, file: DataFile | undefined): DataRead {
  const name = withoutAttributes(specifier);
  const quoted = JSON.stringify(name);
  const address = isPath(name)
    ? `new URL(${quoted.replace(/[%?#]/g, encodeURIComponent)}, import.meta.url)`
    : `new URL(import.meta.resolve(${quoted}))`;
  const [bytes, imports] = isUrl(name)
    ? [`fetch(${quoted}).then((response) => response.arrayBuffer())`, []]
    : [`${READ_FILE.name.local}(${address})`, [READ_FILE]];
  const read = (value: string, ...more: HeadImport[]): DataRead => ({
    promise: `${bytes}.then((bytes) => ${value})`,
    imports: [...imports, ...more],
  });

  const kind = dataKindOf(specifier);
  if (kind === "bytes") return read("new Uint8Array(bytes)");
  if (kind === "text") return read(`new TextDecoder("${encodingOf(specifier, file)}").decode(bytes)`);
  const type = isTable(file?.contents) ? `<${rowTypeOf(file.contents)}>` : "";
  const options = { ...(name.endsWith(".tsv") && isSingleColumn(file) && { separator: "\t" }), ...file?.options };
  const given = Object.keys(options).length > 0 ? `, ${JSON.stringify(options)}` : "";
  return read(`${CSV.name.local}${type}(bytes${given})`, CSV);
}

/** There the file's name was all that told the separator. */
function isSingleColumn(file: DataFile | undefined): boolean {
  return isTable(file?.contents) && file.contents.columns.length === 1;
}

function encodingOf(specifier: string, file: DataFile | undefined): string {
  return new TextDecoder(attributesOf(specifier).encoding ?? markedEncoding(file?.bytes ?? new Uint8Array())).encoding;
}
