export interface EmbedSettings {
  base: string;
  isHtmlTrusted: boolean;
  /** Whether stale cells run after each run. */
  runsStale: boolean;
}

export interface CellElement<View> extends HTMLElement {
  /** Builds the editor, on first need. Until then the element shows its content as it is. */
  view(): Promise<View>;
}

/** The cells that share a kernel with this one, in the page's order. */
export function sessionCells<View>(cell: CellElement<View>): CellElement<View>[] {
  const all = [...(cell.getRootNode() as ParentNode).querySelectorAll<CellElement<View>>("tsnb-cell")];
  return all.filter((other) => sessionName(other) === sessionName(cell));
}

export function sessionName(cell: HTMLElement): string {
  return cell.getAttribute("session") ?? "";
}
