/** No other runtime imports a CSV file, so an exported module reads its data files with code. */
import { attributesOf, dataKindOf, declaredTypeOf, withoutAttributes } from "../../common/import-attributes.ts";
import { markedEncoding, unicodeFormOf } from "../../common/text.ts";
import type { DataFile } from "../../modules/data-files.ts";
import { isTable, typeOfData } from "../../modules/data-source.ts";
import { isPath, isUrl } from "../../modules/specifiers.ts";
import type { HeadImport } from "./head-imports.ts";

/** They are imported under names that no cell has. */
const [READ_FILE, GUNZIP, READ_ROWS] = [
  { specifier: "node:fs/promises", name: { imported: "readFile", local: "tsnb$readFile", isType: false } },
  { specifier: "node:zlib", name: { imported: "gunzipSync", local: "tsnb$gunzip", isType: false } },
  { specifier: "tsnb", name: { imported: "readRows", local: "tsnb$readRows", isType: false } },
];

export interface DataRead {
  /** An expression for a promise of what the file's default export would be. */
  promise: string;
  imports: HeadImport[];
}

/** `specifier` is as seen from the exported module, which is JavaScript unless it `hasTypes`. */
export function spellDataRead(specifier: string, file: DataFile | undefined, hasTypes = true): DataRead {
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
  if (kind === "table") {
    const type = hasTypes && isTable(file?.contents) ? `<${file.contents.rowType}>` : "";
    const options = JSON.stringify({ type: declaredTypeOf(specifier), ...file?.options });
    return read(`${READ_ROWS.name.local}${type}(bytes, ${options})`, READ_ROWS);
  }
  const head = file?.head ?? new Uint8Array();
  const isPacked = head[0] === 0x1f && head[1] === 0x8b;
  const found = kind === "json" && !isPacked ? unicodeFormOf(head) : markedEncoding(head);
  const { encoding } = new TextDecoder(attributesOf(specifier).encoding ?? found);
  const text = `new TextDecoder("${encoding}").decode(${isPacked ? `${GUNZIP.name.local}(bytes)` : "bytes"})`;
  const value =
    kind === "json" ? `JSON.parse(${text})${hasTypes ? ` as ${typeOfData(kind, file?.contents)}` : ""}` : text;
  return isPacked ? read(value, GUNZIP) : read(value);
}

export function asNamespace(promise: string): string {
  return `${promise}.then((data) => ({ default: data }))`;
}
