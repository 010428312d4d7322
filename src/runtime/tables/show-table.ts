import type { MimeBundle } from "../../common/outputs.ts";
import { type SavedTable, VIEW_TYPE } from "../../common/views.ts";
import { session } from "../session/api-session.ts";
import type { Grid } from "./grid.ts";
import type { RowSelection } from "./row-selection.ts";
import type { TableExplorer } from "./table-explorer.ts";
import { pageOf } from "./table-source.ts";

const MAX_PAGE_ROWS = 100;
const MAX_SAVED_ROWS = 1000;

/** Reads the first rows now. The function gives the part of a bundle that shows them, each time that they are shown. */
export function tableBundler(source: Grid, maxRows: number, selection?: RowSelection): () => MimeBundle {
  const { length, columns } = source;
  const indexes = Array.from({ length: Math.min(length, maxRows, MAX_SAVED_ROWS) }, (_, index) => index);
  const page = pageOf(source, indexes, length);
  const pageSize = Math.min(Math.floor(maxRows), MAX_PAGE_ROWS);
  return () => {
    let explorer: TableExplorer | undefined;
    const id = session().views?.hold({
      size: length * columns.length,
      async answer(question) {
        const { TableExplorer } = await import("./table-explorer.ts");
        return (explorer ??= new TableExplorer(source, selection)).answer(question);
      },
      release: () => selection?.wake(),
    });
    if (id === undefined) return {};
    const first = selection?.mark(page) ?? page;
    return { [VIEW_TYPE]: { kind: "table", id, columnCount: columns.length, pageSize, first } satisfies SavedTable };
  };
}
