import type { Batch, JsonText, PackedCells, Table } from "../common/contract.ts";
import { messageOf } from "../common/errors.ts";
import { skippedLines } from "./check-options.ts";
import { asGiven } from "./columns/column-types.ts";
import { MergedType } from "./columns/merged-type.ts";
import { TextColumn } from "./columns/text-column.ts";
import { countOf, type Pieces, withText } from "./decode.ts";
import { patternOf } from "./json-pattern.ts";
import { checkColumnNames, DataError, type ReadContext, spellColumnType, spellOption } from "./read-context.ts";
import { checkShape } from "./size-limits.ts";
import { wholeLines } from "./whole-lines.ts";
import type { Work } from "./work.ts";

/** A whole number that may have more digits than a double holds. */
const LONG_INTEGER = /[:[,] ?(-?\d{16,})(?=[,}\]\s])/g;
const MAX_MATCHED_LINE = 100_000;

export function* readJson(data: Uint8Array, context: ReadContext): Work<JsonText> {
  const json = yield* withText(data, context, joined);
  const type = new MergedType();
  try {
    type.add(JSON.parse(json));
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : `:${countOf("\n", json, 0, Number(position)) + 1}`;
    const hint = /^\{.*\}[\r\n]+\{/.test(json)
      ? `. For a value a line, import it ${spellOption(context, "type", "jsonl")}`
      : "";
    throw new DataError(`${context.label}${line}: this is not JSON (${messageOf(error)})${hint}`);
  }
  return { json, type: type.spell() };
}

function* joined(pieces: Pieces): Work<string> {
  const texts: string[] = [];
  for (const { text, progress } of pieces()) {
    texts.push(text);
    yield progress;
  }
  return texts.join("");
}

/** Each line is a row, just as it is written. Only the columns whose type is given are read as in other formats. */
export function readJsonLines(data: Uint8Array, context: ReadContext): Work<Table> {
  return withText(data, context, readLines);
}

function* readLines(pieces: Pieces, context: ReadContext): Work<Table> {
  const type = new MergedType();
  const columns = Object.keys(context.options.columns ?? {}).map((name) => new TextColumn(name, context));
  const batches: Batch[] = [];
  let [first, length, hasLostDigits] = [1, 0, false];
  let knownShape: RegExp | undefined;
  for (const { text, progress } of wholeLines(pieces(), skippedLines(context.options))) {
    const all = text.split("\n");
    const [lines, numbers, rows]: [string[], number[], unknown[]] = [[], [], []];
    let hasParsed = false;
    for (let at = 0; at < all.length; at++) {
      const line = all[at] as string;
      if (line.length < MAX_MATCHED_LINE && knownShape?.test(line)) {
        lines.push(line);
        continue;
      }
      if (line.trim() === "") continue;
      hasParsed = true;
      const row = parseLine(line, first + at, length + lines.length === 0, columns.length > 0, context);
      type.add(row);
      lines.push(line);
      numbers.push(first + at);
      if (columns.length > 0) rows.push(row);
    }
    for (const column of columns) {
      const cells = rows.map((row, at) => cellOf(row as object, lines[at] as string, column.name));
      column.add(cells, (at) => numbers[at] ?? 0);
    }
    if (hasParsed) hasLostDigits ||= warnOfLostDigits(text, first, context);
    // Making the pattern anew for each piece would cost a file of ever new shapes more than it saves.
    const isDue = Number.isInteger(Math.log2(batches.length + 1));
    if (hasParsed && isDue && progress < 1 && columns.length === 0) knownShape = patternOf(type.shape());
    batches.push({ length: lines.length, json: `[${lines.join()}]`, columns: [] });
    first += all.length - 1;
    checkShape(context.label, (length += lines.length), 0);
    yield progress;
  }
  checkColumnNames(context, type.keys());
  const given = columns.map((column) => asGiven(column, context));
  for (const [at, batch] of batches.entries()) batch.columns = given.map((column) => column.batches[at] as PackedCells);
  return {
    length,
    names: given.map(({ name }) => name),
    rowType: length === 0 ? "{}" : type.spell(new Map(given.map(({ name, type }) => [name, type]))),
    batches: batches.filter((batch) => batch.length > 0),
  };
}

function parseLine(
  line: string,
  number: number,
  isFirst: boolean,
  needsObject: boolean,
  context: ReadContext,
): unknown {
  let fault = "is no object, so it has no columns";
  try {
    const row: unknown = JSON.parse(line);
    if (!needsObject || (typeof row === "object" && row !== null && !Array.isArray(row))) return row;
  } catch (error) {
    fault = `is not JSON (${messageOf(error)})`;
  }
  const isOneValue = isFirst && /^\s*[[{]\s*$|^\[.*,$/.test(line);
  const whole = context.isImport ? `import it ${spellOption(context, "type", "json")}` : "use JSON.parse";
  const remedy = isOneValue
    ? `If the file is one value, ${whole}`
    : `To leave it out, add ${spellOption(context, "skip", [context.options.skip ?? [], number].flat().join())}`;
  throw new DataError(`${context.label}:${number}: this line ${fault}. ${remedy}`);
}

/** A long integer is taken from the text, since parsing has rounded it. */
function cellOf(row: object, line: string, name: string): unknown {
  const cell: unknown = Object.hasOwn(row, name) ? Reflect.get(row, name) : null;
  if (typeof cell !== "number" || Math.abs(cell) <= Number.MAX_SAFE_INTEGER) return cell;
  const written = [...line.matchAll(LONG_INTEGER)].find(
    (match) => keyBefore(line, match.index) === name && Number(match[1]) === cell,
  );
  return written?.[1] ?? cell;
}

function keyBefore(text: string, end: number): string | undefined {
  return text[end - 1] === '"' ? text.slice(text.lastIndexOf('"', end - 2) + 1, end - 1) : undefined;
}

/** Says whether it has. */
function warnOfLostDigits(text: string, firstLine: number, context: ReadContext): boolean {
  for (const { 1: digits = "", index } of text.matchAll(LONG_INTEGER)) {
    const key = keyBefore(text, index);
    if (String(Number(digits)) === digits || Object.hasOwn(context.options.columns ?? {}, key ?? "")) continue;
    const line = firstLine + countOf("\n", text, 0, index);
    const remedy = key ? ` To keep them in a column, add ${spellColumnType(context, key, "string")}.` : "";
    context.warn(
      `${context.label}:${line}: ${digits} has more digits than a number holds, so it was rounded.${remedy}`,
    );
    return true;
  }
  return false;
}
