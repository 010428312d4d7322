import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { helpPage } from "../../src/engine/commands/command-table.ts";
import { ROOT } from "../support/environment.ts";

test("docs/commands.md is what %help shows (npm run docs writes it)", () => {
  expect(readFileSync(join(ROOT, "docs/commands.md"), "utf8")).toBe(helpPage());
});

test("the manual's links lead to files and headings that exist", () => {
  const read = (path) => readFileSync(path, "utf8");
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const pages = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
  const links = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
      [...read(join(ROOT, page)).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
        page,
        file,
        anchor,
      })),
    );
  const isBroken = ({ page, file, anchor }) => {
    const target = file ? join(ROOT, page, "..", file) : join(ROOT, page);
    return !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));
  };
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(isBroken)).toEqual([]);
});
