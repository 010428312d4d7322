import { escapeHtml } from "./text.ts";

/** A bar as text and as HTML. With no `share`, it only shows that work goes on. */
export function drawProgressBar(
  label: string,
  share: number | undefined,
  status: string,
): Record<"text/plain" | "text/html", string> {
  const cells = "█".repeat(Math.round((share ?? 0) * 20)).padEnd(20, "░");
  const element = `<progress${share === undefined ? "" : ` value="${share}"`} style="width:14em;vertical-align:middle"></progress>`;
  return {
    "text/plain": `${label} ${cells} ${status}`.trim(),
    "text/html": `<div>${escapeHtml(label)} ${element} ${escapeHtml(status)}</div>`,
  };
}
