/** Tables and trees that can be explored: what an output saves of one, and what its view may ask the kernel. */

/** Its value is a `SavedView`. docs/formats.md describes it. */
export const VIEW_TYPE = "application/vnd.tsnb.view.v1+json";

/** A message of our own, whose content is a `ViewRequest`. It is answered with no status, also while a cell waits. */
export const VIEW_REQUEST = "tsnb_view_request";

/** The most columns in one page. */
export const PAGE_COLUMNS = 40;

/** A short string or a finite number stands for itself. `isCut` says that there is more to ask for. */
export type TableCell = string | number | null | { text: string; isNumber?: true; isCut?: true };

export interface TableRow {
  /** Its place in the data, however the table is sorted. */
  index: number;
  label?: string;
  cells: TableCell[];
  isSelected?: true;
}

export interface TablePage {
  columns: { name: string; type: string }[];
  rows: TableRow[];
  /** How many rows the search finds. */
  found: number;
  /** `found` counts the selected rows that the search finds. `version` rises with each change. */
  selection?: { count: number; found: number; version: number };
}

export interface SavedTable {
  kind: "table";
  id: string;
  columnCount: number;
  pageSize: number;
  first: TablePage;
}

/** `opens` is the number by which its children are found, and 0 if it has none. */
export type TreeNode = [name: string, text: string, opens: number];

export interface SavedTree {
  kind: "tree";
  id: string;
  root: TreeNode;
  /** Those of the nodes nearest to the root. */
  children: Record<number, TreeNode[]>;
}

export type SavedView = SavedTable | SavedTree;

/** What a summary says of a column. */
export interface Profile {
  name: string;
  type: string;
  gaps: number;
  /** Its range, or its commonest values. */
  values: string;
  /** The heights of a histogram's bars. */
  counts: number[];
}

export interface Arrangement {
  search: string;
  sort?: { column: number; isDescending: boolean } | undefined;
}

/** Each kind of question, and its answer. */
export interface ViewTopics {
  /** Whether the kernel still holds the value. */
  check: [object, true];
  page: [Arrangement & { start: number; count: number; firstColumn: number }, TablePage];
  cell: [{ row: number; column: number }, string];
  summary: [{ search: string; column: number }, Profile];
  /** Some lines from row `start` on, and where to go on. The first part has the heading. */
  csv: [Arrangement & { start: number }, { text: string; next?: number }];
  /** Without `rows`, all that the search finds. */
  select: [{ search: string; rows?: number[]; isSelected: boolean }, true];
  /** Is answered once the selection has another version, with that. `null` says that the widget was closed. */
  watch: [{ version: number }, number | null];
  children: [{ node: number }, TreeNode[]];
}

export type ViewTopic = keyof ViewTopics;
export type ViewQuestion = { [T in ViewTopic]: { topic: T } & ViewTopics[T][0] }[ViewTopic];

export interface ViewRequest {
  id: string;
  question: ViewQuestion;
}

/** It has neither if the kernel does not hold the value. */
export interface ViewReply {
  answer?: unknown;
  problem?: string;
}

/** All that a view needs of its host. It gives nothing where there is no kernel. */
export type AskKernel = (request: ViewRequest) => Promise<ViewReply | undefined>;
