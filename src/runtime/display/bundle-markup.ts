import { escapeHtml } from "../../common/text.ts";
import type { MimeBundle } from "../../common/outputs.ts";

/** A bundle as HTML, if it has markup or a picture. */
export function bundleMarkup(bundle: MimeBundle): string | undefined {
  const markup = bundle["text/html"] ?? bundle["image/svg+xml"];
  if (typeof markup === "string") return markup;
  const picture = Object.keys(bundle).find((type) => type.startsWith("image/"));
  return picture && `<img src="${escapeHtml(`data:${picture};base64,${bundle[picture]}`)}">`;
}
