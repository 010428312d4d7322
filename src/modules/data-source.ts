/** A data file's type, for the checker. */
import type { DataContents, Table } from "../common/contract.ts";
import type { DataKind } from "../common/import-attributes.ts";

const TYPES: Record<DataKind, string> = {
  text: "string",
  bytes: "Uint8Array<ArrayBuffer>",
  json: "any",
  table: "Record<string, any>[]",
};

export function isTable(contents: DataContents | undefined): contents is Table {
  return typeof contents === "object" && "batches" in contents;
}

/** With no `contents`, as for a file that cannot be read, a table's rows may have any column. */
export function typeOfData(kind: DataKind, contents?: DataContents): string {
  if (isTable(contents)) return `(${contents.rowType})[]`;
  return typeof contents === "object" && "json" in contents ? contents.type : TYPES[kind];
}

export function dataDeclarations(kind: DataKind, contents?: DataContents): string {
  return `declare const data: ${typeOfData(kind, contents)};\nexport default data;`;
}
