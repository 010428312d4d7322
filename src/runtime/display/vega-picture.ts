/** Is loaded by the first Vega chart. */
import { loader, logger, None, parse, type Spec, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

/** A chart with more data or marks than this would take long to draw, and swell the notebook. */
const MAX_LENGTH = { spec: 5_000_000, picture: 3_000_000 };
const FETCH_MS = 5000;

/** A chart as an SVG. Nothing if it is too large, or its data cannot be fetched from here, which the page may yet do. */
export async function drawVegaPicture(spec: unknown, isLite: boolean): Promise<string | undefined> {
  const text = JSON.stringify(spec);
  if (text.length > MAX_LENGTH.spec) return undefined;
  let isIncomplete = false;
  async function load(address: string): Promise<string> {
    const response = await fetch(address, { signal: AbortSignal.timeout(FETCH_MS) }).catch(() => undefined);
    isIncomplete ||= !response?.ok;
    return response?.ok ? response.text() : "";
  }
  // A copy, since Vega writes into the data.
  const copy: unknown = JSON.parse(text);
  const silent = logger(None);
  const runtime = parse(isLite ? compile(copy as TopLevelSpec, { logger: silent }).spec : (copy as Spec));
  const view = new View(runtime, { renderer: "none", loader: { ...loader(), load }, logger: silent });
  try {
    const picture = await view.toSVG();
    return isIncomplete || picture.length > MAX_LENGTH.picture ? undefined : picture;
  } finally {
    view.finalize();
  }
}
