import type { Batch, DataContents } from "../common/contract.ts";
import { toBase64 } from "../common/text.ts";
import { unpack } from "./make-rows.ts";

/** A data file as a module for a bundle. */
export function moduleSource(contents: DataContents): string {
  if (typeof contents === "string" || contents instanceof Uint8Array) return `export default ${spellValue(contents)};`;
  if ("json" in contents) return `export default ${spellJson(contents.json)};`;
  return [
    `const names = ${JSON.stringify(contents.names)};`,
    "const named = (cells) => Object.fromEntries(names.map((name, index) => [name, cells[index]]));",
    `export default [${contents.batches.map(spellBatch).join()}].flat();`,
  ].join("\n");
}

function spellBatch({ length, json, columns }: Batch): string {
  if (json !== undefined && columns.length === 0) return spellJson(json);
  const cells = columns.map(unpack);
  const lists = Array.from({ length }, (_, row) => spellValue(cells.map((column) => column[row])));
  const rows = `[${lists.join()}].map(named)`;
  return json === undefined
    ? rows
    : `((rows) => ${spellJson(json)}.map((row, at) => ({ ...row, ...rows[at] })))(${rows})`;
}

function spellJson(json: string): string {
  return `JSON.parse(${JSON.stringify(json)})`;
}

function spellValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (value instanceof Date) return `new Date(${value.getTime()})`;
  if (value instanceof Uint8Array) {
    return `Uint8Array.from(atob("${toBase64(value)}"), (letter) => letter.charCodeAt(0))`;
  }
  if (Array.isArray(value)) return `[${value.map(spellValue).join()}]`;
  return `{${Object.entries(value).map(([key, member]) => `[${JSON.stringify(key)}]:${spellValue(member)}`)}}`;
}
