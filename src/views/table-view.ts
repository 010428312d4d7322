import { plural } from "../common/text.ts";
import { type Arrangement, PAGE_COLUMNS, type SavedTable, type TablePage, type TableRow } from "../common/views.ts";
import { element } from "../editor/dom.ts";
import type { KernelLine } from "./kernel-line.ts";
import { Pager } from "./pager.ts";
import { exactText, TableGrid } from "./table-grid.ts";
import { copyCsv, type CsvJob, saveCsv } from "./take-csv.ts";

/** A search of a long table waits for a pause in the typing, since one that has begun cannot be called off. */
const TYPING = { pauseMs: 200, fromCells: 100_000 };

/** A table with its controls. It knows what is to be seen, and the kernel has the rows. */
export class TableView {
  readonly parts: HTMLElement[];
  readonly #saved: SavedTable;
  readonly #line: KernelLine;
  readonly #grid: TableGrid;
  readonly #search = element("input", { type: "search", placeholder: "Search", ariaLabel: "Search the table" });
  readonly #summary = element("button", { ariaPressed: "false" }, "Summary");
  readonly #tools: (HTMLButtonElement | HTMLInputElement)[];
  readonly #rowPager = new Pager("page", () => this.#refresh());
  readonly #columnPager = new Pager("page of columns", () => this.#refresh());
  readonly #status = element("span", { role: "status" });
  readonly #columnStatus = element("span");
  readonly #note = element("div", { className: "tsnb-note", role: "status" });
  readonly #detail = element("pre", { className: "tsnb-text", role: "status", tabIndex: 0, hidden: true });
  #arrangement: Arrangement = { search: "" };
  #page: TablePage;
  #firstColumn = 0;
  #isAsking = false;
  #isOutdated = false;
  #isWatching = false;
  #isExporting = false;
  /** What the summaries that show are of. */
  #summarised: string | undefined;
  #opened: string | undefined;
  #typing: ReturnType<typeof setTimeout> | undefined;

  constructor(saved: SavedTable, line: KernelLine) {
    this.#saved = saved;
    this.#line = line;
    this.#page = saved.first;
    this.#grid = new TableGrid(`${plural(saved.first.found, "row")}, ${plural(saved.columnCount, "column")}`, {
      sort: (column) => this.#sortBy(this.#firstColumn + column),
      open: (row, column) => void this.#open(row, column),
      select: (isSelected, rows) => this.#select(isSelected, rows),
      turn: (by) => this.#rowPager.turnTo(this.#rowPager.page + by),
    });
    this.#search.oninput = () => this.#searchSoon();
    this.#summary.onclick = () => {
      this.#summary.ariaPressed = String(this.#summary.ariaPressed !== "true");
      void this.#summarise();
    };
    this.#tools = [
      this.#search,
      this.#summary,
      element("button", { title: "Copy the rows as CSV", onclick: () => this.#export(copyCsv) }, "Copy"),
      element("button", { title: "Save the rows as CSV", onclick: () => this.#export(saveCsv) }, "Save CSV"),
    ];
    const bar = (...children: HTMLElement[]): HTMLElement => element("div", { className: "tsnb-bar" }, ...children);
    const foot = bar(this.#rowPager.element, this.#status, this.#columnPager.element, this.#columnStatus);
    this.parts = [bar(...this.#tools), this.#grid.element, foot, this.#detail, this.#note];
    line.onChange = () => this.#reset();
    line.onProblem = (message) => this.#tell(`The kernel could not read the table: ${message}`);
    this.#showSaved();
    void this.#watch();
  }

  #tell(news: string): void {
    this.#note.textContent = news;
  }

  /** For when the kernel is lost, or found again. */
  #reset(): void {
    const { isLost } = this.#line;
    for (const tool of this.#tools) tool.disabled = isLost;
    this.#arrangement = { search: (this.#search.value = "") };
    this.#summary.ariaPressed = "false";
    this.#rowPager.show(0, 1);
    this.#columnPager.show(0, 1);
    this.#showSaved();
    const { rows, found } = this.#saved.first;
    const which =
      rows.length < found
        ? `Only the first ${rows.length === 1 ? "row was" : `${plural(rows.length, "row")} were`} saved`
        : "This is saved output";
    this.#tell(isLost ? `${which}. Run the cell to explore the table.` : "");
    if (!isLost) void this.#watch();
  }

  #showSaved(): void {
    const { first, pageSize } = this.#saved;
    const start = this.#rowPager.page * pageSize;
    this.#show({ ...first, rows: first.rows.slice(start, start + pageSize) });
  }

  #show(page: TablePage): void {
    const { pageSize, columnCount, first } = this.#saved;
    const { isLost } = this.#line;
    const { search, sort } = this.#arrangement;
    this.#page = page;
    this.#firstColumn = this.#columnPager.page * PAGE_COLUMNS;
    this.#grid.show(page, sort && { ...sort, column: sort.column - this.#firstColumn }, !isLost);
    this.#rowPager.show(this.#rowPager.page, Math.ceil((isLost ? first.rows.length : page.found) / pageSize));
    this.#columnPager.show(this.#columnPager.page, isLost ? 1 : Math.ceil(columnCount / PAGE_COLUMNS));
    this.#status.textContent = [
      describeRange(this.#rowPager.page * pageSize, page.rows.length, page.found, "row"),
      search ? ` found in ${first.found.toLocaleString("en")}` : "",
      page.selection ? `, ${page.selection.count.toLocaleString("en")} selected` : "",
    ].join("");
    this.#columnStatus.textContent = describeRange(this.#firstColumn, page.columns.length, columnCount, "column");
    this.#close();
    void this.#summarise();
  }

  #refresh(): void {
    if (this.#line.isLost) return this.#showSaved();
    this.#isOutdated = true;
    if (!this.#isAsking) void this.#fetchPages();
  }

  /** One question at a time, and only the answer to the last one shows. */
  async #fetchPages(): Promise<void> {
    this.#isAsking = true;
    this.#grid.element.ariaBusy = "true";
    this.#tell("");
    while (this.#isOutdated && !this.#line.isLost) {
      this.#isOutdated = false;
      const count = this.#saved.pageSize;
      const place = { start: this.#rowPager.page * count, count, firstColumn: this.#columnPager.page * PAGE_COLUMNS };
      const page = await this.#line.ask("page", { ...this.#arrangement, ...place });
      if (page && !this.#isOutdated) this.#show(page);
    }
    this.#isAsking = false;
    this.#grid.element.ariaBusy = null;
    if (!this.#line.isLost) void this.#watch();
  }

  #arrange(change: Partial<Arrangement>): void {
    if (this.#line.isLost) return;
    this.#arrangement = { ...this.#arrangement, ...change };
    this.#rowPager.turnTo(0);
    this.#refresh();
  }

  #searchSoon(): void {
    clearTimeout(this.#typing);
    const search = (): void => this.#arrange({ search: this.#search.value.trim() });
    if (this.#saved.first.found * this.#saved.columnCount < TYPING.fromCells) search();
    else this.#typing = setTimeout(search, TYPING.pauseMs);
  }

  /** Up, then down, then as the data has it. */
  #sortBy(column: number): void {
    const { sort } = this.#arrangement;
    if (sort?.column !== column) this.#arrange({ sort: { column, isDescending: false } });
    else this.#arrange({ sort: sort.isDescending ? undefined : { column, isDescending: true } });
  }

  async #summarise(): Promise<void> {
    const { search } = this.#arrangement;
    const firstColumn = this.#firstColumn;
    const wanted = this.#summary.ariaPressed === "true" ? `${firstColumn} ${search}` : undefined;
    if (wanted === this.#summarised) return;
    this.#summarised = wanted;
    this.#grid.clearSummaries(wanted !== undefined);
    for (let column = 0; wanted !== undefined && column < this.#page.columns.length; column++) {
      const profile = await this.#line.ask("summary", { search, column: firstColumn + column });
      if (!profile || this.#summarised !== wanted) return;
      this.#grid.showSummary(column, profile);
    }
  }

  /** Shows all of a cell below the table, or takes it away again. */
  async #open({ index, cells }: TableRow, column: number): Promise<void> {
    const place = `${index} ${column}`;
    if (this.#opened === place) return this.#close();
    this.#opened = place;
    const cell = cells[column] ?? null;
    this.#detail.hidden = cell === "";
    this.#detail.textContent = exactText(cell);
    if (typeof cell !== "object" || !cell?.isCut) return;
    const text = await this.#line.ask("cell", { row: index, column: this.#firstColumn + column });
    if (text !== undefined && this.#opened === place) this.#detail.textContent = text;
  }

  #close(): void {
    this.#opened = undefined;
    this.#detail.hidden = true;
    this.#detail.textContent = "";
  }

  #export(take: (job: CsvJob) => Promise<void>): void {
    if (this.#isExporting) return;
    this.#isExporting = true;
    const job = { line: this.#line, arrangement: this.#arrangement, count: this.#page.found };
    void take({ ...job, tell: (news) => this.#tell(news) }).finally(() => (this.#isExporting = false));
  }

  #select(isSelected: boolean, rows?: number[]): void {
    void this.#line.ask("select", { search: this.#arrangement.search, rows, isSelected });
    this.#refresh();
  }

  /** Code may change the selection, and so may another view of the same table. */
  async #watch(): Promise<void> {
    if (this.#isWatching) return;
    this.#isWatching = true;
    let version: number | null | undefined = this.#page.selection?.version;
    while (typeof version === "number") {
      version = await this.#line.watch(version);
      if (typeof version === "number") this.#refresh();
    }
    if (version === null) for (const part of this.parts) part.remove();
    this.#isWatching = false;
  }
}

/** As "21–40 of 344 rows". */
function describeRange(start: number, shown: number, total: number, noun: string): string {
  const range = `${(start + 1).toLocaleString("en")}–${(start + shown).toLocaleString("en")} of `;
  return (shown < total ? range : "") + plural(total, noun);
}
