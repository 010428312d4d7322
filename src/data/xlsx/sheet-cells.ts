import { DateReader } from "../columns/dates.ts";
import type { Cell, Row, Rows } from "../layout/sheet.ts";
import type { Work } from "../work.ts";
import { readXml, unescapeCell, type XmlAttributes } from "./read-xml.ts";
import { fromSerial, type TimeFormat } from "./serial-dates.ts";

/** What a sheet's cells refer to. */
export interface Lookups {
  strings: string[];
  formats: (TimeFormat | undefined)[];
  is1904: boolean;
  /** Is told of each formula that was saved with no value. */
  noteUncomputed(line: number, column: number): void;
}

const MAX_COLUMNS = 16_384;

/** Gathers the text of a string, which may be in runs, without the reading aids of Japanese. */
class TextRuns {
  #text = "";
  #isOpen = false;
  #isAid = false;

  open(name: string): void {
    if (name === "rPh") this.#isAid = true;
    else if (name === "t" || name === "v") this.#isOpen = !this.#isAid;
  }

  add(text: string): void {
    if (this.#isOpen) this.#text += text;
  }

  close(name: string): void {
    this.#isOpen = false;
    if (name === "rPh") this.#isAid = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }
}

export function* readStrings(xml: Uint8Array): Work<string[]> {
  const [strings, runs]: [string[], TextRuns] = [[], new TextRuns()];
  yield* readXml(xml, {
    open: (name) => runs.open(name),
    text: (text) => runs.add(text),
    close: (name) => (name === "si" ? void strings.push(unescapeCell(runs.take())) : runs.close(name)),
  });
  return strings;
}

/** The rows that are not empty. */
export function* readRows(xml: Uint8Array, lookups: Lookups): Iterable<Rows> {
  const runs = new TextRuns();
  let [rows, cells]: [Row[], Cell[]] = [[], []];
  let [line, lastLine, column] = [0, 0, -1];
  let cell: XmlAttributes | undefined;
  let [hasFormula, isInData] = [false, false];

  function closeCell(attributes: XmlAttributes): void {
    const text = runs.take();
    if (hasFormula && text === "" && attributes.t !== "str") lookups.noteUncomputed(line, column);
    const value = text === "" ? "" : valueOf(text, attributes, lookups);
    if (value === "") return;
    while (cells.length < column) cells.push("");
    cells[column] = value;
  }

  const steps = readXml(xml, {
    open(name, attributes) {
      if (name === "c" && isInData) {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        hasFormula = false;
      } else if (cell) {
        hasFormula ||= name === "f";
        runs.open(name);
      } else if (name === "row" && isInData) {
        [line, column, cells] = [Number(attributes().r ?? line + 1), -1, []];
      } else isInData ||= name === "sheetData";
    },
    text: (text) => runs.add(text),
    close(name) {
      if (cell && name === "c") {
        closeCell(cell);
        cell = undefined;
      } else if (cell) runs.close(name);
      else if (name === "sheetData") isInData = false;
      else if (name === "row" && isInData && cells.some((each) => typeof each !== "string" || each.trim())) {
        rows.push({ cells, line, followsGap: line > lastLine + 1 });
        lastLine = line;
      }
    },
  });
  for (const progress of steps) {
    yield { rows, progress };
    rows = [];
  }
  if (isInData) throw new Error("a sheet is cut off");
}

/** Counted from 0, for an address such as `AB12`. */
export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  if (column < 1 || column > MAX_COLUMNS) throw new Error(`no cell has the address ${address}`);
  return column - 1;
}

export function addressOf(line: number, column: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return letters + line;
}

function valueOf(text: string, { t: type = "n", s: style = "0" }: XmlAttributes, lookups: Lookups): Cell {
  if (type === "s") {
    const shared = lookups.strings[Number(text)];
    if (shared === undefined) throw new Error("the text of a cell is missing");
    return shared;
  }
  if (type === "b") return text === "1" || text === "true";
  if (type !== "n" && type !== "d") return unescapeCell(text);
  const value = type === "d" ? new DateReader("dmy", { mayRound: true }).read(text) : Number(text);
  if (Number.isNaN(value)) return unescapeCell(text);
  if (type === "d") return new Date(value);
  const format = lookups.formats[Number(style)];
  return format ? fromSerial(value, format, lookups.is1904) : value;
}
