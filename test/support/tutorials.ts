import { expect } from "@playwright/test";

/** The notebooks of the site, and texts that their outputs must have. */
export const NOTEBOOKS = {
  "welcome.ipynb": ["Torgersen", "**118** of 344", "Heavy birds", "over 200 mm", "Did you mean 'species'"],
  "examples/tour.ipynb": [
    "Mars: 1.88",
    "Mars: 687.18",
    "&lt;script&gt;",
    "Too small",
    "<circle",
    "148933",
    "/op",
    "124.6 on Mercury",
    "twins.txt",
    "Next prime",
    "Wrote main.ts",
  ],
  "examples/penguins.ipynb": ["344 rows × 7 columns", "Adelie (152)", "5.08", "<circle", "data:image/png"],
  "examples/synth.ipynb": ["audio/wav", "Prelude"],
  "examples/brush.ipynb": ["[anywidget points, chosen]", "No bird is under the brush"],
  "examples/flock.ipynb": ["a lone bird", "canvas"],
};

export function checkOutputs(cells, texts) {
  const outputs = cells.flatMap((cell) => cell.outputs ?? []);
  const meantToPass = cells.filter(({ metadata }) => !metadata.tags?.includes("raises-exception"));
  expect(
    meantToPass.flatMap((cell) => cell.outputs ?? []).filter(({ output_type }) => output_type === "error"),
  ).toEqual([]);
  const all = JSON.stringify(outputs);
  expect(texts.filter((text) => !all.includes(text))).toEqual([]);
}
