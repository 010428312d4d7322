import { readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { UserError } from "../../common/errors.ts";
import { unicodeFormOf } from "../../common/text.ts";
import { notUtf8Warning } from "../../engine/errors/excerpt.ts";
import type { Document } from "./document.ts";
import { type PageReading, readMarkdownPage } from "./markdown-page.ts";
import { OtherLanguage, readNotebook } from "./notebook-file.ts";

const READERS: Record<string, (path: string, text: string, reading: PageReading) => Document> = {
  ".ipynb": readNotebook,
  ".md": readMarkdownPage,
  ".markdown": readMarkdownPage,
  ".mdx": readMarkdownPage,
};

/** Reads the files that are named, and those in the folders. In a folder, notebooks in other languages are passed over. */
export function findDocuments(paths: string[], reading: PageReading = {}): Document[] {
  return paths.flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new UserError(`${path} does not exist`);
    if (!stats.isDirectory()) return [read(path, reading)];
    const found = filesIn(path);
    if (found.length === 0) throw new UserError(`${path} has no notebook and no Markdown page`);
    return found.flatMap((file) => {
      try {
        return [read(file, reading)];
      } catch (error) {
        if (!(error instanceof OtherLanguage)) throw error;
        console.error(`Passed over: ${error.message}`);
        return [];
      }
    });
  });
}

export function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => !/^(?:\.|node_modules$)/.test(name),
  );
  return entries
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesIn(path);
      return readerFor(path) ? [path] : [];
    });
}

function readerFor(path: string): (typeof READERS)[string] | undefined {
  return READERS[extname(path).toLowerCase()];
}

function read(path: string, reading: PageReading): Document {
  const reader = readerFor(path);
  if (!reader) throw new UserError(`${path} is no notebook (.ipynb) and no Markdown page (.md)`);
  const text = textOf(path);
  const warning = notUtf8Warning(path, text);
  if (warning) console.error(warning);
  return reader(path, text, reading);
}

export function textOf(path: string): string {
  const bytes = readFileSync(path);
  const form = unicodeFormOf(bytes);
  if (form === "utf-32") throw new UserError(`${path} is in UTF-32. Save it as UTF-8`);
  return new TextDecoder(form).decode(bytes);
}
