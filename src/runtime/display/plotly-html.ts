import { randomId } from "../../common/id.ts";

/** The version that the embed draws with. A test holds the two together. */
export const PLOTLY_SCRIPT = "https://cdn.plot.ly/plotly-4.3.1.min.js";

/** Past this, a second copy of the figure could take the output over the limit for a message. */
const MAX_LENGTH = 5_000_000;

/** A figure as a fragment of a page. It fetches Plotly once, unless the page has it. */
export function plotlyHtml(figure: unknown, maxLength = MAX_LENGTH): string | undefined {
  // With no `<`, no text in the figure can end the script.
  const json = JSON.stringify(figure).replaceAll("<", "\\u003c");
  if (json.length > maxLength) return undefined;
  const id = `plotly-${randomId()}`;
  return `<div id="${id}">This Plotly chart needs scripts, and Plotly from ${new URL(PLOTLY_SCRIPT).host}.</div>
<script>
(window.tsnbPlotly ??= new Promise((onload) => {
  if (window.Plotly) onload();
  else document.head.append(Object.assign(document.createElement("script"), { src: "${PLOTLY_SCRIPT}", onload }));
})).then(() => {
  const box = document.getElementById("${id}");
  box.replaceChildren();
  Plotly.newPlot(box, ${json});
});
</script>`;
}
