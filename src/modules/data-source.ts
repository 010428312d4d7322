/** A data file as source code: its type for the checker, and its contents for a bundle. */
import type { DataContents } from "../common/contract.ts";
import type { DataKind } from "../common/import-attributes.ts";
import type { Table } from "../common/contract.ts";
import { type Cell, cellAt, typeOfColumn } from "../data/typed-columns.ts";
import { toBase64 } from "../common/text.ts";

const TYPES: Record<DataKind, string> = {
  text: "string",
  bytes: "Uint8Array<ArrayBuffer>",
  table: "Record<string, any>[]",
};

export function isTable(contents: DataContents | undefined): contents is Table {
  return typeof contents === "object" && "columns" in contents;
}

export function rowTypeOf({ columns }: Table): string {
  const spell = (name: string): string => (/^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name));
  return `{ ${columns.map((column) => `${spell(column.name)}: ${typeOfColumn(column)}`).join("; ")} }`;
}

/** With no `contents`, as for a file that cannot be read, a table's rows may have any column. */
export function dataDeclarations(kind: DataKind, contents?: DataContents): string {
  return `declare const data: ${isTable(contents) ? `${rowTypeOf(contents)}[]` : TYPES[kind]};\nexport default data;`;
}

export function dataModule(contents: DataContents): string {
  if (typeof contents === "string") return `export default ${JSON.stringify(contents)};`;
  if (!isTable(contents)) {
    return `export default Uint8Array.from(atob("${toBase64(contents)}"), (letter) => letter.charCodeAt(0));`;
  }
  const { length, columns } = contents;
  const rows = Array.from(
    { length },
    (_, row) => `[${columns.map((column) => spellCell(cellAt(column, row))).join()}]`,
  );
  return [
    `const names = ${JSON.stringify(columns.map(({ name }) => name))};`,
    `const rows = [${rows.join()}];`,
    "export default rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));",
  ].join("\n");
}

function spellCell(cell: Cell): string {
  if (cell instanceof Date) return `new Date(${cell.getTime()})`;
  return typeof cell === "string" ? JSON.stringify(cell) : String(cell);
}
