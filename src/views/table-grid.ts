import { roomAfter, roundedText } from "../common/number-text.ts";
import { plural } from "../common/text.ts";
import type { Profile, TableCell, TablePage, TableRow } from "../common/views.ts";
import { element } from "../editor/dom.ts";

/** What a person does in the grid. Columns are counted within the page. */
export interface GridActions {
  sort(column: number): void;
  open(row: TableRow, column: number): void;
  /** Without `rows`, all that the search finds. */
  select(isSelected: boolean, rows?: number[]): void;
  turn(by: number): void;
}

/** A shorter text is never cut off. */
const SURELY_FITS = 16;
const STEPS: Record<string, [down: number, right: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** One page as a plain HTML table. Its body is one stop for Tab, and the arrow keys move within it. */
export class TableGrid {
  readonly element: HTMLElement;
  readonly #actions: GridActions;
  readonly #headings = element("tr");
  readonly #summaries = element("tr", { className: "tsnb-summaries", hidden: true });
  readonly #body = element("tbody");
  readonly #selectAll = element("input", { type: "checkbox", ariaLabel: "Select all rows" });
  #columnHeadings: HTMLTableCellElement[] = [];
  /** What can take the focus, by row and column. */
  #stops: HTMLElement[][] = [];
  #place = { row: 0, column: 0 };
  #lastTicked: number | undefined;
  /** What is drawn, so that a change of ticks alone replaces no element under the pointer. */
  #drawn = { columns: "", rows: "" };

  constructor(label: string, actions: GridActions) {
    this.#actions = actions;
    this.#selectAll.onchange = () => actions.select(this.#selectAll.checked);
    this.#body.onkeydown = (event) => this.#press(event);
    const head = element("thead", {}, this.#headings, this.#summaries);
    this.element = element("div", { className: "tsnb-rows" }, element("table", { ariaLabel: label }, head, this.#body));
  }

  show(page: TablePage, sort: { column: number; isDescending: boolean } | undefined, isLive: boolean): void {
    const { columns, rows, found, selection } = page;
    const drawn = {
      columns: JSON.stringify(columns),
      rows: JSON.stringify(rows.map(({ index, cells }) => [index, cells])),
    };
    if (drawn.columns !== this.#drawn.columns) this.#drawHeadings(page);
    if (drawn.columns !== this.#drawn.columns || drawn.rows !== this.#drawn.rows) this.#drawRows(page);
    this.#drawn = drawn;
    for (const [column, heading] of this.#columnHeadings.entries()) {
      const direction = sort?.isDescending ? "descending" : "ascending";
      heading.ariaSort = sort?.column === column ? direction : null;
      (heading.firstChild as HTMLElement).ariaDisabled = String(!isLive);
    }
    if (!selection) return;
    this.#selectAll.checked = found > 0 && selection.found === found;
    this.#selectAll.indeterminate = selection.found > 0 && selection.found < found;
    this.#selectAll.disabled = !isLive;
    for (const [row, { isSelected = false }] of rows.entries()) {
      Object.assign(this.#stops[row]?.[0] ?? {}, { checked: isSelected, disabled: !isLive });
    }
  }

  /** Shows a row of empty summaries, or none. */
  clearSummaries(isShown: boolean): void {
    this.#summaries.hidden = !isShown;
    const cells = isShown ? [...this.#headings.children] : [];
    const waiting = (heading: Element): string => (heading.classList.contains("tsnb-heading") ? "…" : "");
    this.#summaries.replaceChildren(...cells.map((heading) => element("td", {}, waiting(heading))));
  }

  showSummary(column: number, { gaps, values, counts }: Profile): void {
    const bars = counts.map((count) => {
      const bar = element("span");
      bar.style.height = count ? `max(1px, ${(100 * count) / Math.max(...counts)}%)` : "0";
      return bar;
    });
    const ariaLabel = `Counts: ${counts.join(", ")}`;
    this.#summaries.cells[this.#columnHeadings[column]?.cellIndex ?? -1]?.replaceChildren(
      element("div", { className: "tsnb-histogram", role: "img", ariaLabel }, ...bars),
      element("div", {}, values),
      element("div", {}, plural(gaps, "gap")),
    );
  }

  #drawHeadings({ columns, selection }: TablePage): void {
    this.#columnHeadings = columns.map(({ name, type }, column) => {
      const button = element("button", { title: `Sort by ${name}` }, element("span", {}, name), " ");
      button.append(element("small", {}, type));
      const onclick = (): void => this.#actions.sort(column);
      return element("th", { scope: "col", className: "tsnb-heading", onclick }, button);
    });
    const corner = [...(selection ? [element("td", {}, this.#selectAll)] : []), element("td")];
    this.#headings.replaceChildren(...corner, ...this.#columnHeadings);
  }

  #drawRows({ columns, rows, selection }: TablePage): void {
    const hadFocus = this.#body.matches(":focus-within");
    const drawn = columns.map((_, column) => this.#drawColumn(rows, column));
    this.#stops = [];
    this.#lastTicked = undefined;
    const lines = rows.map((row, at) => {
      const label = row.label ?? String(row.index);
      const cells = drawn.map((column) => column[at] as HTMLElement);
      const ticks = selection ? [this.#drawTick(rows, at, label)] : [];
      this.#stops.push([...ticks, ...cells]);
      const head = element("th", { scope: "row" }, label);
      return element("tr", {}, ...ticks.map((tick) => element("td", {}, tick)), head, ...cells);
    });
    for (const [row, stops] of this.#stops.entries()) {
      for (const [column, stop] of stops.entries()) {
        stop.tabIndex = -1;
        stop.onfocus = () => this.#moveTo(row, column);
      }
    }
    this.#body.replaceChildren(...lines);
    if (!hadFocus) this.element.scrollTop = 0;
    const stop = this.#moveTo(this.#place.row, this.#place.column);
    if (hadFocus) stop?.focus();
  }

  #drawColumn(rows: TableRow[], column: number): HTMLElement[] {
    const cells = rows.map(({ cells }) => cells[column] as TableCell);
    const isNumeric = cells.some(isNumber) && cells.every((cell) => isNumber(cell) || !cell);
    const texts = cells.map((cell) => (typeof cell === "number" ? roundedText(cell) : exactText(cell)));
    const rooms = roomAfter(isNumeric ? texts : []);
    if (rows.length > 0) this.#columnHeadings[column]?.classList.toggle("tsnb-number", isNumeric);
    return cells.map((cell, at) => {
      const [text = "", exact] = [texts[at], exactText(cell)];
      const drawn = element("td", { onclick: () => this.#actions.open(rows[at] as TableRow, column) }, text);
      if (text !== exact || text.length > SURELY_FITS) drawn.title = exact;
      if (isNumeric) drawn.classList.add("tsnb-number");
      if (cell === null) drawn.classList.add("tsnb-faint");
      if (isNumber(cell) && rooms[at]) drawn.style.paddingRight = `calc(0.6em + ${rooms[at]}ch)`;
      return drawn;
    });
  }

  /** With Shift, a click also takes the rows since the one that was ticked before. */
  #drawTick(rows: TableRow[], at: number, label: string): HTMLElement {
    const tick = element("input", { type: "checkbox", ariaLabel: `Select row ${label}` });
    tick.onclick = ({ shiftKey }) => {
      const other = shiftKey ? (this.#lastTicked ?? at) : at;
      this.#lastTicked = at;
      const indexes = rows.slice(Math.min(at, other), Math.max(at, other) + 1).map(({ index }) => index);
      this.#actions.select(tick.checked, indexes);
    };
    return tick;
  }

  /** Makes the nearest cell the one that Tab goes to. */
  #moveTo(wantedRow: number, wantedColumn: number): HTMLElement | undefined {
    this.#stops[this.#place.row]?.[this.#place.column]?.setAttribute("tabindex", "-1");
    const row = Math.max(0, Math.min(wantedRow, this.#stops.length - 1));
    const column = Math.max(0, Math.min(wantedColumn, (this.#stops[row]?.length ?? 0) - 1));
    this.#place = { row, column };
    const stop = this.#stops[row]?.[column];
    stop?.setAttribute("tabindex", "0");
    return stop;
  }

  #press(event: KeyboardEvent): void {
    const { key, target } = event;
    const step = STEPS[key];
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    if (step) this.#moveTo(this.#place.row + step[0], this.#place.column + step[1])?.focus();
    else if (key === "PageDown" || key === "PageUp") this.#actions.turn(key === "PageUp" ? -1 : 1);
    else if (key === "Enter" || (key === " " && target instanceof HTMLTableCellElement)) {
      (target as HTMLElement).click();
    } else return;
    event.preventDefault();
  }
}

function isNumber(cell: TableCell): boolean {
  return typeof cell === "number" || (typeof cell === "object" && cell?.isNumber === true);
}

export function exactText(cell: TableCell): string {
  return typeof cell === "object" && cell ? cell.text : String(cell);
}
