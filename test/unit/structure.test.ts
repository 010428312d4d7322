import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { expect, test } from "@playwright/test";
import ts from "typescript";
import { ROOT } from "../support/environment.ts";

const SOURCE = join(ROOT, "src");
const FILES = readdirSync(SOURCE, { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => join(SOURCE, path));

function importsOf(path) {
  const { importedFiles } = ts.preProcessFile(readFileSync(path, "utf8"));
  return importedFiles.map(({ fileName }) => join(dirname(path), fileName)).filter((file) => FILES.includes(file));
}

test("no file imports itself through others, not even for types", () => {
  const [done, cycles] = [new Set(), []];
  const visit = (path, trail) => {
    if (trail.includes(path)) cycles.push(trail.slice(trail.indexOf(path)).map((file) => relative(SOURCE, file)));
    else if (!done.has(path)) for (const next of importsOf(path)) visit(next, [...trail, path]);
    done.add(path);
  };
  for (const path of FILES) visit(path, []);
  expect(cycles.map((cycle) => cycle.join(" > "))).toEqual([]);
});

test("no two files have one name", () => {
  const names = FILES.map((path) => basename(path)).filter((name) => name !== "index.ts");
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
