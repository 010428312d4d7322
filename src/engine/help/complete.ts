import { resolve } from "pathe";
import type { CommandLine } from "../../cell/split.ts";
import { type Sources, withSources } from "../../common/files.ts";
import { ancestors } from "../../modules/resolver.ts";
import { completionsAt } from "../../checker/completions.ts";
import type { Match, Matches } from "../../common/editor-help.ts";
import { commandNames, findCommand } from "../commands/command-table.ts";
import { split } from "../pipeline/read-cell.ts";
import { completeInChart } from "./in-chart.ts";
import { type Draft, type Editing, examineDraft, namesToOffer } from "./draft.ts";

const SPECIFIER = /\b(?:from|import)\s*(?:\(\s*)?["'`]([^"'`\n]*)$/;
const MODULE_FILE = /(\/|\.([cm]?[jt]sx?|json|wasm|xls[xm]|parquet|(?:[ct]sv|jsonl|ndjson)(?:\.gz)?|json\.gz))$/;

/** With `isRich`, for our own list, which shows more than Jupyter's. */
export async function complete(notebook: Editing, draft: Draft, isRich: boolean): Promise<Matches> {
  const { text, cursor, commands } = draft;
  const before = text.slice(0, cursor);
  const offer = (typed: string, matches: Match[]): Matches => ({
    matches: matches.filter(({ text }) => text.startsWith(typed)),
    start: cursor - typed.length,
    end: cursor,
  });

  // `split` takes a lone `%` for code, so a letter is added to see whether a command could start there.
  const lines = before.endsWith("%") ? split(notebook, `${before}x`).commands : commands;
  const line = lines.findLast(({ start }) => start < cursor);
  if (line && cursor <= line.start + line.name.length && line.name.startsWith("%")) {
    return offer(
      before.slice(line.start),
      commandNames().map((text) => ({ text, kind: "magic" })),
    );
  }
  if (line && cursor <= line.end) {
    const typed =
      before
        .slice(line.start)
        .split(/[\s'"!]/)
        .at(-1) ?? "";
    return offer(typed, await argumentsFor(notebook, draft, line, typed));
  }
  if (line && findCommand(line.name)?.takesBody) return offer("", []);

  const specifier = SPECIFIER.exec(before.slice(-500))?.[1];
  if (specifier !== undefined) return offer(specifier, await specifiersFor(notebook, draft, specifier));
  const inChart = await completeInChart(notebook, draft);
  if (inChart) return inChart;
  const matches = await examineDraft(
    draft,
    (service, tree, offset, { code }) => {
      const found = completionsAt(service, tree, offset, isRich);
      for (const { edit } of found.matches) if (edit) edit.start = code.toOriginal(edit.start);
      const placed = { ...found, start: code.toOriginal(found.start), end: code.toOriginal(found.end) };
      return isRich ? placed : withOneStart(placed, text);
    },
    namesToOffer(draft),
  );
  return matches ?? offer("", []);
}

/** Jupyter's matches all replace the same text. So beside `["Cost Total"]`, `city` becomes `.city`. */
function withOneStart({ matches, start, end }: Matches, text: string): Matches {
  const first = matches.reduce((least, { edit }) => Math.min(least, edit?.start ?? least), start);
  const widened = matches.map(({ edit, ...match }) => ({
    ...match,
    text: text.slice(first, edit?.start ?? start) + (edit ?? match).text,
  }));
  return { matches: widened, start: first, end };
}

async function argumentsFor({ platform }: Editing, draft: Draft, line: CommandLine, typed: string): Promise<Match[]> {
  const { completes = [], flags = [], raw } = findCommand(line.name) ?? {};
  const words = (list: Iterable<string>, kind: string): Match[] => [...list].map((text) => ({ text, kind }));
  if (typed.startsWith("-")) return words(flags, "keyword");
  if (raw || completes === "paths") {
    return withSources(platform.sources, () => pathsFor(platform.sources, draft.directory, typed));
  }
  return completes === "declarations" ? words(draft.declared, "instance") : words(completes, "keyword");
}

function pathsFor(sources: Sources, directory: string, typed: string): Match[] {
  const stem = typed.slice(0, typed.lastIndexOf("/") + 1);
  const names = sources
    .list(resolve(directory, stem))
    .filter((name) => !name.startsWith(".") || typed.startsWith(`${stem}.`));
  return names.sort().map((name) => {
    const isFolder = sources.kind(resolve(directory, stem, name)) === "directory";
    return { text: stem + name + (isFolder ? "/" : ""), kind: "path" };
  });
}

function specifiersFor({ platform }: Editing, { directory }: Draft, typed: string): Promise<Match[]> {
  const { sources, builtins, packages } = platform;
  return withSources(sources, () => {
    if (/^\.{0,2}\//.test(typed)) {
      return pathsFor(sources, directory, typed).filter(({ text }) => MODULE_FILE.test(text));
    }
    const installed = [...ancestors(directory), packages.folder].flatMap((root) => {
      const folder = resolve(root, "node_modules");
      const inScope = (scope: string): string[] => sources.list(`${folder}/${scope}`).map((name) => `${scope}/${name}`);
      return sources.list(folder).flatMap((name) => (name.startsWith("@") ? inScope(name) : [name]));
    });
    const names = ["tsnb", ...builtins.map((name) => name.replace(/^(node:)?/, "node:")), ...installed];
    return [...new Set(names)].filter((name) => !/^(\.|@types\/)/.test(name)).map((text) => ({ text, kind: "module" }));
  });
}
