import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { decode } from "fast-png";
import { PLOTLY_SCRIPT } from "../../src/runtime/display/plotly-html.ts";
import { LightCanvas } from "../../src/runtime/loading/light-canvas.ts";

test("the light canvas paints colours into a PNG", () => {
  const canvas = Object.assign(new LightCanvas(), { width: 4, height: 1 });
  const context = canvas.getContext();
  for (const [x, colour] of ["steelblue", "rgb(1 2 3 / 20%)", "transparent", "#ff000080"].entries()) {
    context.fillStyle = colour;
    context.fillRect(x, 0, 1, 1);
  }
  const { data } = decode(Buffer.from(canvas.toDataURL().split(",")[1], "base64"));
  expect([...data]).toEqual([70, 130, 180, 255, 1, 2, 3, 51, 0, 0, 0, 0, 255, 0, 0, 128]);
  context.fillStyle = "var(--brand)";
  expect(() => context.fillRect(0, 0, 1, 1)).toThrow("cannot paint the colour var(--brand)");
});

test("a Plotly chart's HTML form loads the version that the embed has", () => {
  const { version } = JSON.parse(readFileSync("node_modules/plotly.js-dist-min/package.json", "utf8"));
  expect(PLOTLY_SCRIPT).toContain(`-${version}.`);
});
