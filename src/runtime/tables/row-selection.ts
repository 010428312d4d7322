import { deferred } from "../../common/deferred.ts";
import type { TablePage } from "../../common/views.ts";
import { WidgetValue } from "../display/widget-value.ts";
import { createRun } from "../execution/run.ts";
import { session } from "../session/api-session.ts";
import type { Grid } from "./grid.ts";

/** The rows that are ticked in a table. They are the value of its `widget`, in the order of the data. */
export class RowSelection {
  readonly widget: WidgetValue<unknown[]>;
  readonly #grid: Grid;
  /** For a data frame or columns, a row is made when it is first selected. */
  readonly #rows: unknown[];
  readonly #isOfRows: boolean;
  readonly #flags: Uint8Array;
  #version = 0;
  #changed = deferred<void>();
  #isClosed = false;

  /** `rows` are the data's own, if it is made of rows. */
  constructor(grid: Grid, rows: unknown[] | undefined) {
    this.#grid = grid;
    this.#rows = rows ?? [];
    this.#isOfRows = rows !== undefined;
    this.#flags = new Uint8Array(grid.length);
    const onClose = (): void => {
      this.#isClosed = true;
      this.wake();
    };
    class TableWidget extends WidgetValue<unknown[]> {
      override close(): void {
        super.close();
        onClose();
      }
    }
    this.widget = new TableWidget({
      event: "change",
      value: [],
      accept: (wanted) => this.#indexesOf(wanted).map((index) => this.#rows[index]),
      show: (rows) => this.#tick(rows),
    });
    this.#tick(this.widget.current);
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** For a person's click. */
  select(indexes: Iterable<number>, isSelected: boolean): void {
    for (const index of indexes) this.#flags[index] = Number(isSelected);
    const rows: unknown[] = [];
    for (let index = 0; index < this.#flags.length; index++) if (this.#flags[index]) rows.push(this.#rowAt(index));
    this.#version++;
    this.wake();
    // In a run of its own, so that the click does not count as an assignment by a cell that is running just now.
    session().within(createRun({ id: -1, origin: "", isInteractive: true }), () => this.widget.change(rows));
  }

  /** The page with its ticks. `found` are the rows that the search finds, if there is one. */
  mark(page: TablePage, found?: Uint32Array): TablePage {
    const flags = this.#flags;
    const count = flags.reduce((sum, flag) => sum + flag, 0);
    const among = found?.reduce((sum, index) => sum + (flags[index] ?? 0), 0) ?? count;
    return {
      ...page,
      rows: page.rows.map((row) => (flags[row.index] ? { ...row, isSelected: true } : row)),
      selection: { count, found: among, version: this.#version },
    };
  }

  /** Gives the version once it is another, and `null` once the widget is closed. */
  async watch(version: number): Promise<number | null> {
    if (version === this.#version && !this.#isClosed) await this.#changed.promise;
    return this.#isClosed ? null : this.#version;
  }

  wake(): void {
    this.#changed.resolve();
    this.#changed = deferred();
  }

  #rowAt(index: number): unknown {
    if (this.#isOfRows) return this.#rows[index];
    const { columns, at } = this.#grid;
    return (this.#rows[index] ??= Object.fromEntries(columns.map((name) => [name, at(index, name)])));
  }

  #tick(rows: unknown[]): void {
    this.#flags.fill(0);
    for (const index of this.#indexesOf(rows)) this.#flags[index] = 1;
    this.#version++;
    this.wake();
  }

  /** A value that is in the data twice stands for its first place. */
  #indexesOf(rows: unknown[]): number[] {
    if (!Array.isArray(rows)) throw new TypeError("A table's value must be an array of its rows");
    const wanted = new Map<unknown, number>();
    for (const row of rows) wanted.set(row, (wanted.get(row) ?? 0) + 1);
    const indexes: number[] = [];
    for (let index = 0; index < this.#rows.length && indexes.length < rows.length; index++) {
      const count = (this.#isOfRows || index in this.#rows) && wanted.get(this.#rows[index]);
      if (!count) continue;
      wanted.set(this.#rows[index], count - 1);
      indexes.push(index);
    }
    if (indexes.length < rows.length) throw new RangeError("A table's value can only hold its own rows, not copies");
    return indexes;
  }
}
