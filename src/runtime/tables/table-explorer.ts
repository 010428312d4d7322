import { cutText } from "../../common/text.ts";
import type { Arrangement, ViewQuestion, ViewTopics } from "../../common/views.ts";
import { wholeText } from "./cell-text.ts";
import { csvLine } from "./csv-line.ts";
import type { Grid } from "./grid.ts";
import { profileOf } from "./profile.ts";
import { RowOrder } from "./row-order.ts";
import type { RowSelection } from "./row-selection.ts";
import { searchRows } from "./search-rows.ts";
import { pageOf } from "./table-source.ts";

const MAX_CELL_TEXT = 100_000;
/** One part of a CSV file ends at either, so that no message is large enough to hold up the page. */
const CSV_PART = { rows: 10_000, characters: 500_000 };

/** Answers a view's questions on a table. It changes no data, and keeps the latest search and order as lists of indexes. */
export class TableExplorer {
  readonly #grid: Grid;
  readonly #selection: RowSelection | undefined;
  #found: { search: string; rows: Uint32Array } | undefined;
  #sorted: { key: string; order: RowOrder } | undefined;

  constructor(grid: Grid, selection?: RowSelection) {
    this.#grid = grid;
    this.#selection = selection;
  }

  answer(question: ViewQuestion): unknown {
    const grid = this.#grid;
    switch (question.topic) {
      case "page": {
        const { search, start, count, firstColumn } = question;
        const page = pageOf(grid, this.#slice(question, start, count), this.#count(search), firstColumn);
        return this.#selection?.mark(page, search ? this.#find(search) : undefined) ?? page;
      }
      case "select":
        this.#selectable().select(question.rows ?? this.#find(question.search), question.isSelected);
        return true;
      case "watch":
        return this.#selectable().watch(question.version);
      case "cell":
        return cutText(wholeText(grid.at(question.row, this.#nameOf(question.column)), 80), MAX_CELL_TEXT);
      case "summary": {
        const rows = this.#find(question.search);
        const at: Grid["at"] = (row, name) => grid.at(rows[row] as number, name);
        return profileOf({ length: rows.length, columns: grid.columns, at }, this.#nameOf(question.column));
      }
      case "csv":
        return this.#csv(question);
      default:
        throw new TypeError(`A table has no "${question.topic}"`);
    }
  }

  #selectable(): RowSelection {
    if (!this.#selection) throw new TypeError("This table was not made with { select: true }");
    return this.#selection;
  }

  #nameOf(column: number): string {
    const name = this.#grid.columns[column];
    if (name === undefined) throw new RangeError(`The table has no column ${column}`);
    return name;
  }

  #find(search: string): Uint32Array {
    if (this.#found?.search !== search) this.#found = { search, rows: searchRows(this.#grid, search) };
    return this.#found.rows;
  }

  #count(search: string): number {
    return search ? this.#find(search).length : this.#grid.length;
  }

  /** The indexes of some rows as they are arranged. */
  #slice({ search, sort }: Arrangement, start: number, count: number): number[] {
    const end = Math.min(start + count, this.#count(search));
    if (!search && !sort) return Array.from({ length: end - start }, (_, offset) => start + offset);
    if (!sort) return Array.from(this.#find(search).subarray(start, end));
    const key = `${sort.column} ${sort.isDescending} ${search}`;
    if (this.#sorted?.key !== key) {
      const name = this.#nameOf(sort.column);
      const order = new RowOrder(this.#find(search), (row) => this.#grid.at(row, name), sort.isDescending);
      this.#sorted = { key, order };
    }
    return this.#sorted.order.slice(start, end);
  }

  #csv(question: ViewTopics["csv"][0]): ViewTopics["csv"][1] {
    const { columns, at } = this.#grid;
    let next = question.start;
    let text = next === 0 ? csvLine(columns) : "";
    for (const row of this.#slice(question, next, CSV_PART.rows)) {
      text += csvLine(columns.map((name) => at(row, name)));
      next++;
      if (text.length > CSV_PART.characters) break;
    }
    return next < this.#count(question.search) ? { text, next } : { text };
  }
}
