import type { DebugProtocol } from "@vscode/debugprotocol";
import type ts from "typescript";
import { findSites } from "../hooks/sites.ts";

export interface Code {
  tree: ts.SourceFile;
  /** Where the part of a cell starts that runs in the page. */
  pageStart: number;
}

export interface Breakpoint extends DebugProtocol.Breakpoint {
  id: number;
  line: number;
}

/** Why a breakpoint at a site may not pause. */
export type FindObstacle = (path: string, site: ts.Node) => string | undefined;

/** The breakpoints of each cell and module, each on a line where code can pause. */
export class Breakpoints {
  readonly #byPath = new Map<string, { breakpoint: Breakpoint; sites: ts.Node[] }[]>();
  readonly #findObstacle: FindObstacle;
  #lastId = 0;

  constructor(findObstacle: FindObstacle) {
    this.#findObstacle = findObstacle;
  }

  /** Replaces a source's breakpoints. Each that has a statement counts as verified until `verify` is called. */
  set(source: DebugProtocol.Source & { path: string }, lines: number[], code: Code | undefined): Breakpoint[] {
    const all = code ? findSites(code.tree) : [];
    const placed = lines.map((wanted) => {
      const site = siteFor(all, wanted);
      const line = site ? lineOf(site.getStart(), site) : wanted;
      const isInPage = site !== undefined && site.getStart() >= (code?.pageStart ?? 0);
      const lack = code ? "There is no statement on this line or below it." : "This source is not known.";
      const message = isInPage ? "This code runs in the page. Use the browser's own debugger for it." : !site && lack;
      const breakpoint = { id: ++this.#lastId, source, line, verified: !message, ...(message && { message }) };
      return { breakpoint, sites: message ? [] : all.filter((each) => lineOf(each.getStart(), each) === line) };
    });
    if (placed.length > 0) this.#byPath.set(source.path, placed);
    else this.#byPath.delete(source.path);
    return placed.map(({ breakpoint }) => breakpoint);
  }

  /** Works out anew which can pause, and gives those for which that has changed. */
  verify(paths: string[] = [...this.#byPath.keys()]): Breakpoint[] {
    const changed = [];
    for (const path of paths) {
      for (const { breakpoint, sites } of this.#byPath.get(path) ?? []) {
        let message = sites.length > 0 ? undefined : breakpoint.message;
        for (const site of sites) message ??= this.#findObstacle(path, site);
        if (message !== breakpoint.message) changed.push(Object.assign(breakpoint, { message, verified: !message }));
      }
    }
    return changed;
  }

  lines(): Record<string, number[]> {
    return Object.fromEntries(
      [...this.#byPath].map(([path, placed]) => [path, placed.map(({ breakpoint }) => breakpoint.line)]),
    );
  }

  /** The sites of those that are set, by path. */
  sites(): [path: string, sites: ts.Node[]][] {
    return [...this.#byPath].map(([path, placed]) => [path, placed.flatMap(({ sites }) => sites)]);
  }

  clear(): void {
    this.#byPath.clear();
  }
}

function lineOf(offset: number, node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(offset).line + 1;
}

/** One that starts on the line, else the statement that the line is in the middle of, else the next. */
function siteFor(sites: ts.Node[], line: number): ts.Node | undefined {
  const next = sites.find((site) => lineOf(site.getStart(), site) >= line);
  if (next && lineOf(next.getStart(), next) === line) return next;
  const around = sites.findLast((site) => lineOf(site.getStart(), site) < line && lineOf(site.end, site) >= line);
  return around && !(next && next.end <= around.end) ? around : next;
}
