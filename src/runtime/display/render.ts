import { messageOf } from "../../common/errors.ts";
import type { MimeBundle, Shown } from "../../common/outputs.ts";
import { vegaLite } from "../api/charts.ts";
import { svg } from "../api/markup.ts";
import { type Canvas, image } from "../api/media.ts";
import { table } from "../api/table.ts";
import { Interrupted } from "../execution/run.ts";
import { session, warn } from "../session/api-session.ts";
import { asHtmlTable, DEFAULT_ROWS, excerptOf } from "../tables/draw-grid.ts";
import { frameGrid, isPolars } from "../tables/data-frames.ts";
import { allColumns, recordsGrid } from "../tables/like-records.ts";
import { tableBundler } from "../tables/show-table.ts";
import { sourceOf } from "../tables/table-source.ts";
import { isCatchAll } from "./catch-all.ts";
import { elementBundle } from "./element-bundle.ts";
import { describeBundle, DISPLAY, presenterOf, rendered, toBundle } from "./mime-bundle.ts";
import { treeBundle } from "./show-tree.ts";

type Subject = Record<string | symbol, unknown>;

/** Gives nothing for a value that does not follow it. */
type Convention = (value: Subject) => unknown;

function byMethod(name: string | symbol, wrap: (result: never) => unknown = (bundle) => bundle): Convention {
  return (value) => {
    const method = value[name];
    const result: unknown = typeof method === "function" ? method.call(value) : undefined;
    if (result instanceof Promise) return result.then(wrap as (result: unknown) => unknown);
    return result === undefined ? undefined : wrap(result as never);
  };
}

function isA(value: Subject, className: string): boolean {
  const type: unknown = Reflect.get(globalThis, className);
  return typeof type === "function" && value instanceof type;
}

/** The ways in which values of other kernels and libraries know how to show themselves, best first. */
const CONVENTIONS: Convention[] = [
  // A polars frame has a display hook of its own, but that shows neither its last rows nor its types.
  (value) => (isPolars(value) ? table(value) : undefined),
  byMethod(DISPLAY),
  byMethod("_toMime"),
  byMethod("_toHtml", (text: string) => ({ "text/html": text })),
  byMethod("_toSvg", (text: string) => svg(text)),
  byMethod("_toPng", (data: string) => ({ "image/png": data })),
  byMethod("toSpec", vegaLite),
  byMethod("toDataURL", (url: string) => {
    const [, type, data] = /^data:(image\/[\w+]+);base64,(.*)$/s.exec(url) ?? [];
    if (!type) throw new TypeError("toDataURL() gave no image");
    return { [type]: data };
  }),
  elementBundle,
  (value) => {
    const isImage =
      isA(value, "OffscreenCanvas") ||
      isA(value, "ImageData") ||
      (value instanceof Blob && value.type.startsWith("image/"));
    return isImage ? image(value as unknown as Canvas) : undefined;
  },
  (value) => frameGrid(value) && table(value),
  (value) => {
    const grid = recordsGrid(value);
    if (!grid) return undefined;
    const still = { ...asText(value).data, "text/html": asHtmlTable(excerptOf(grid)) };
    const rows = (value as unknown as unknown[]).slice();
    const source = sourceOf(grid, allColumns(grid, rows), { isFrame: false, rows });
    return rendered(still, {}, tableBundler(source, DEFAULT_ROWS));
  },
];

export function asText(value: unknown): Shown {
  return { data: { "text/plain": session().inspect(value) }, metadata: {} };
}

function asTree(value: object): Shown {
  const { data, metadata } = asText(value);
  try {
    return { data: { ...data, ...treeBundle(value, data["text/plain"] as string) }, metadata };
  } catch {
    // Code may have broken a built-in that a tree needs, and the text still shows.
    return { data, metadata };
  }
}

/** What to show for any value. Only a promise where a convention gave one. */
export function render(value: unknown): Shown | undefined | Promise<Shown> {
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return asText(value);
  if (isCatchAll(value)) return asText(value);
  const finish = (source: unknown): Shown | Promise<Shown> => {
    if (source === undefined) return asText(value);
    const data: MimeBundle = toBundle(source);
    return presenterOf(source)?.() ?? { data: { "text/plain": describeBundle(data), ...data }, metadata: {} };
  };
  const fallBack = (error: unknown): Shown => {
    if (error instanceof Interrupted) throw error;
    warn(`Shown as text, because its display hook failed: ${messageOf(error)}`);
    return asText(value);
  };

  try {
    const present = presenterOf(value);
    if (present) return present();
    // Not `for…of`, which user code can break through the arrays' iterator.
    for (let index = 0; index < CONVENTIONS.length; index++) {
      const found = CONVENTIONS[index]?.(value as Subject);
      if (found !== undefined) return found instanceof Promise ? found.then(finish).catch(fallBack) : finish(found);
    }
  } catch (error) {
    return fallBack(error);
  }
  return asTree(value);
}
