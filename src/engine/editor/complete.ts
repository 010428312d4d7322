import { resolve } from "pathe";
import type { CommandLine } from "../../cell/split.ts";
import { type Sources, withSources } from "../../common/files.ts";
import { ancestors } from "../../modules/resolver.ts";
import { type Completions, completionsAt, type Match } from "../../checker/completions.ts";
import { commandNames, findCommand } from "../commands/command-table.ts";
import { split } from "../run/read-cell.ts";
import { draft, type DraftRequest, type Editing } from "./draft.ts";

const SPECIFIER = /\b(?:from|import)\s*\(?\s*["'`]([^"'`\n]*)$/;
const MODULE_FILE = /(\/|\.([cm]?[jt]sx?|json|wasm))$/;

export async function complete(notebook: Editing, request: DraftRequest, cursor: number): Promise<Completions> {
  const before = request.text.slice(0, cursor);
  const { commands, code, examine } = await draft(notebook, request);
  const offer = (typed: string, matches: Match[]): Completions => ({
    matches: matches.filter(({ text }) => text.startsWith(typed)),
    start: cursor - typed.length,
    end: cursor,
  });

  // A lone `%` is no command yet, but is one with any letter after it.
  const lines = before.endsWith("%") ? split(notebook, `${before}x`).commands : commands;
  const line = lines.findLast(({ start }) => start < cursor);
  if (line && cursor <= line.start + line.name.length && line.name.startsWith("%")) {
    return offer(
      before.slice(line.start),
      commandNames().map((text) => ({ text, kind: "magic" })),
    );
  }
  if (line && cursor <= line.end) {
    const typed = /[^\s'"!]*$/.exec(before.slice(line.start))?.[0] ?? "";
    return offer(typed, await argumentsFor(notebook, line, typed));
  }
  if (line && findCommand(line.name)?.takesBody) return offer("", []);

  const specifier = SPECIFIER.exec(before.slice(-500))?.[1];
  if (specifier !== undefined) return offer(specifier, await specifiersFor(notebook, specifier));
  const found = await examine((service, file) => completionsAt(service, file, code.toEdited(cursor)));
  return { ...found, start: code.toOriginal(found.start), end: code.toOriginal(found.end) };
}

async function argumentsFor(
  { platform, state: { names, directory } }: Editing,
  line: CommandLine,
  typed: string,
): Promise<Match[]> {
  const { completes = [], flags = [], raw } = findCommand(line.name) ?? {};
  const words = (list: Iterable<string>, kind: string): Match[] => [...list].map((text) => ({ text, kind }));
  if (typed.startsWith("-")) return words(flags, "keyword");
  if (raw || completes === "paths") {
    return withSources(platform.sources, () => pathsFor(platform.sources, directory, typed));
  }
  return completes === "declarations" ? words(names.names(), "instance") : words(completes, "keyword");
}

function pathsFor(sources: Sources, directory: string, typed: string): Match[] {
  const stem = typed.replace(/[^/]*$/, "");
  const names = sources
    .list(resolve(directory, stem))
    .filter((name) => !name.startsWith(".") || typed.startsWith(`${stem}.`));
  return names.sort().map((name) => {
    const isFolder = sources.kind(resolve(directory, stem, name)) === "directory";
    return { text: stem + name + (isFolder ? "/" : ""), kind: "path" };
  });
}

function specifiersFor({ platform, state: { directory } }: Editing, typed: string): Promise<Match[]> {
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
