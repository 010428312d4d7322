/** What `tsnb publish` tells the script of its page. Both come from one tsnb, so this is no stored format. */
import type { MimeBundle, Shown } from "./outputs.ts";
import { VIEW_TYPE } from "./views.ts";
import { WIDGET_VIEW, type WidgetState } from "./widget-protocol.ts";

export const PAGE_SCRIPT = "tsnb-page.js";
export const MANIFEST = "published.json";

export interface Manifest {
  cells: PublishedCell[];
  /** By the ids that they had when the page was made. The buffers are in base64. */
  widgets: Record<string, { packed: WidgetState; buffers: string[] }>;
  /** The record of the packages' versions, as a notebook would hold it. */
  versions: unknown;
  /** By the paths that cells know them by. `copy` is a path in the folder `files`. */
  files: Record<string, { size: number; copy: string }>;
  /** The notebook's folder among those files, and that of its tsconfig.json. */
  directory: string;
  configFolder?: string | undefined;
}

/** A cell that can run in a browser. */
export interface PublishedCell {
  /** As in its element's `data-cell`. A cell that is left out of the page has no element. */
  id: string;
  code: string;
  session: string;
  mayFail: boolean;
  /** The cells that must have run before this one's widgets can move, or its code runs again. */
  wakes: string[];
  /** Those of its outputs that a script draws or updates, by their elements' `data-output`. */
  outputs: Record<number, LiveOutput>;
}

export interface LiveOutput {
  shown?: Shown | undefined;
  displayId?: string | undefined;
}

const VEGA = /\.vega(?:lite)?\.v\d\+json$/;

/** A chart that does not answer the pointer looks the same as its picture, for which the page needs no Vega. */
export function preferringPicture(data: MimeBundle): MimeBundle {
  const type = Object.keys(data).find((each) => VEGA.test(each));
  if (!type || !("image/svg+xml" in data)) return data;
  if (/"(?:params|selection|signals|tooltip|href)":/.test(JSON.stringify(data[type]))) return data;
  return { "text/html": data["image/svg+xml"] };
}

export function isDrawnByScript(data: MimeBundle): boolean {
  return Object.keys(preferringPicture(data)).some(
    (type) => type === WIDGET_VIEW || type === VIEW_TYPE || type.includes(".plotly.") || VEGA.test(type),
  );
}

export function isSelectable(data: MimeBundle | undefined): boolean {
  return Object(data?.[VIEW_TYPE]).first?.selection !== undefined;
}
