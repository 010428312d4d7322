import type { MimeBundle, Shown } from "./outputs.ts";
import { escapeHtml } from "./text.ts";

/** A bundle as HTML, if it has markup or a picture. */
export function bundleMarkup(bundle: MimeBundle): string | undefined {
  const markup = bundle["text/html"] ?? bundle["image/svg+xml"];
  if (typeof markup === "string") return markup;
  const picture = Object.keys(bundle).find((type) => type.startsWith("image/"));
  return picture && `<img src="${escapeHtml(`data:${picture};base64,${bundle[picture]}`)}">`;
}

/** Several outputs as one. */
export function mergeOutputs(outputs: Shown[]): Shown {
  const [first, second] = outputs;
  if (first && !second) return first;
  const texts = outputs.map(({ data }) => String(data["text/plain"] ?? ""));
  const markups = outputs.map(({ data }) => bundleMarkup(data));
  const html = markups.map((markup, index) =>
    markup ? `<div>${markup}</div>` : `<pre>${escapeHtml(texts[index] ?? "")}</pre>`,
  );
  const data = { "text/plain": texts.join("\n"), ...(markups.some(Boolean) && { "text/html": html.join("") }) };
  return { data, metadata: {} };
}
