import { plural } from "../../common/text.ts";
import { DataError, type ReadContext, spellOption } from "../read-context.ts";
import { doubtFooter, MAX_FOOTER_ROWS } from "./doubts.ts";
import { readsLikeComment, startsLikeComment } from "./find-header.ts";
import type { Layout } from "./find-layout.ts";
import { columnsOfValues, hasNamesIn } from "./name-or-data.ts";
import { asText, quoteRow, filledCount, filledWidth, type Row, type Rows, type Sheet, spellLines } from "./sheet.ts";

/** The rows of data, without comments and the footer. At the end it warns of what it left out or has doubts about. */
export function* bodyRows(sheet: Sheet, layout: Layout, context: ReadContext): Iterable<Rows> {
  const { label, options, warn } = context;
  const { names, bodyStartsAfter, minCells, hasComments } = layout;
  const isText = sheet.separator !== undefined;
  const lines = { comments: [] as number[], ragged: [] as number[], headers: [] as number[] };
  const firstGap = layout.sample.findIndex(({ followsGap }, at) => followsGap && at > 0);
  const top = layout.sample.slice(0, firstGap < 0 ? undefined : firstGap);
  const typed = columnsOfValues(top.filter((row) => !readsLikeComment(row)));
  let otherHeader: Row | undefined;

  const fits = (row: Row): boolean =>
    !isText || row.cells.length === names.length || (row.cells.length >= minCells && filledWidth(row) <= names.length);

  function isComment(row: Row): boolean {
    if (options.comment !== undefined) {
      return options.comment !== "" && asText(row.cells[0]).startsWith(options.comment);
    }
    if (!isText || !startsLikeComment(row)) return false;
    const isOne = fits(row)
      ? readsLikeComment(row) && (hasComments || typed.includes(0) || (minCells > 1 && filledCount(row) === 1))
      : readsLikeComment(row) || options.ragged !== "fill";
    if (isOne) lines.comments.push(row.line);
    return isOne;
  }

  /** `left` counts this row and those below it, if the end is near. */
  function isKept(row: Row, left: number | undefined): boolean {
    if (row.cells[0] === names[0] && minCells > 1 && names.every((name, at) => name === (row.cells[at] ?? ""))) {
      lines.headers.push(row.line);
    } else if (row.followsGap && filledCount(row) > 1 && hasNamesIn(row, typed)) otherHeader ??= row;
    if (fits(row) || (options.ragged === "fill" && row.cells.length < minCells)) return true;
    if (options.ragged !== "skip") throw misfit(row, left, layout, context);
    lines.ragged.push(row.line);
    return false;
  }

  let [held, last]: [Row[], Row[]] = [[], []];
  for (const { rows: all, progress } of sheet.read()) {
    const pending = held.concat(all.filter((row) => row.line > bodyStartsAfter && !isComment(row)));
    held = pending.splice(Math.max(0, pending.length - (options.footer ?? 0)));
    const rows = pending.filter((row, index) => isKept(row, progress === 1 ? pending.length - index : undefined));
    last = [...last, ...rows.slice(-MAX_FOOTER_ROWS)].slice(-MAX_FOOTER_ROWS);
    yield { rows, progress };
  }

  if (lines.comments.length > 0) {
    const remedy = `Add ${spellOption(context, "comment", "#")} if that is right, or "" to keep them`;
    warn(`${label}: passed over ${spellLines(sheet, lines.comments)} as comments. ${remedy}.`);
  }
  if (lines.ragged.length > 0) {
    warn(`${label}: passed over ${spellLines(sheet, lines.ragged)}, with too few or too many cells.`);
  }
  if (lines.headers.length > 0 && options.header === undefined) {
    const remedy = `Add ${spellOption(context, "skip", lines.headers.slice(0, 50).join())} to leave that out`;
    warn(`${label}: the header stands again in ${spellLines(sheet, lines.headers)}, and was read as data. ${remedy}.`);
  }
  if (otherHeader && options.skip === undefined && options.footer === undefined) {
    const { line } = otherHeader;
    const finding = `${spellLines(sheet, [line])} (${quoteRow(otherHeader)}) may start another table, but was read as data`;
    const ways = [
      `${spellOption(context, "skip", `${line}-`)} for the table above`,
      `${spellOption(context, "header", line)} for that one`,
      `or ${spellOption(context, "footer", 0)} to keep all`,
    ];
    warn(`${label}: ${finding}. Add ${ways.join(", ")}.`);
  }
  if (options.footer === undefined) doubtFooter(sheet, last, layout.sample, context);
}

function misfit(row: Row, left: number | undefined, { names, sample }: Layout, context: ReadContext): DataError {
  const { label, options } = context;
  const isFirst = row.line === sample[0]?.line;
  const ways = [
    isFirst && `If the header is on another line, name that, as in ${spellOption(context, "header", row.line)}`,
    !isFirst &&
      left !== undefined &&
      left <= MAX_FOOTER_ROWS &&
      `If a footer starts here, add ${spellOption(context, "footer", left + (options.footer ?? 0))}`,
    row.cells.length < names.length && `To fill short rows with null, add ${spellOption(context, "ragged", "fill")}`,
    `To leave out all rows that do not fit, add ${spellOption(context, "ragged", "skip")}`,
  ];
  const model = options.header === false ? "first row" : "header";
  const finding = `${label}:${row.line}: this row has ${plural(row.cells.length, "cell")}, and the ${model} has ${names.length}`;
  return new DataError([finding, ...ways.filter(Boolean)].join(". "));
}
