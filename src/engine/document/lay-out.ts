import ts from "typescript";
import { read, type Reading } from "../../cell/analyse.ts";
import { scriptKind } from "../../cell/leniency.ts";
import { findSpecifiers } from "../../cell/specifier-literals.ts";
import type { CommandLine, SplitCell } from "../../cell/split.ts";
import { parse } from "../../cell/syntax.ts";
import { EMPTY_SCOPE } from "../../checker/bind.ts";
import type { TypedCell } from "../../common/editor-help.ts";
import { readText } from "../../common/files.ts";
import type { ReadLine } from "../commands/command.ts";
import type { Effect } from "../commands/effects.ts";
import { prepare, withUsage } from "../commands/perform.ts";
import type { TypecheckMode } from "../compiler/compiler-settings.ts";
import type { Parts } from "../notebook.ts";
import { sectionsOf, split } from "../pipeline/read-cell.ts";
import { NOTHING_WRITTEN, withWritten, type Written } from "./written-files.ts";

/** What the commands above some code, and those of its own cell, have set up for it. */
export interface Surroundings {
  directory: string;
  typecheck: TypecheckMode;
  overrides: ts.CompilerOptions;
  /** One object for as long as they are equal. */
  options: ts.CompilerOptions;
  env: Record<string, string>;
  written: Written;
}

/** What can be told of a cell from its text, whatever is above it. */
export interface Sketch {
  parts: SplitCell;
  specifiers: string[];
  /** Its sections, parsed on first need. */
  readings(): Reading[];
}

export interface LaidCell extends TypedCell {
  sketch: Sketch;
  surroundings: Surroundings;
  /** Those of each of its commands. */
  effects: { line: CommandLine; effect: Effect }[];
}

/** Works out what a notebook's commands would do from the top, and runs none of them. */
export class Layout {
  readonly #notebook: Parts<"platform" | "state" | "compiler">;
  readonly #options = new Map<string, ts.CompilerOptions>();
  /** By text. Those of two notebooks are kept, since the saved one is laid out in turn with the present one. */
  #sketches: [Map<string, Sketch>, Map<string, Sketch>] = [new Map(), new Map()];

  constructor(notebook: Parts<"platform" | "state" | "compiler">) {
    this.#notebook = notebook;
  }

  /** With `keepsKernelSettings`, a setting that no cell makes is as the kernel has it, as where its cell was deleted. */
  layOut(cells: TypedCell[], keepsKernelSettings: boolean): LaidCell[] {
    const [last, beforeLast] = this.#sketches;
    const sketches = new Map(
      cells.map(({ text }) => [text, last.get(text) ?? beforeLast.get(text) ?? this.#sketch(text)]),
    );
    this.#sketches = [sketches, last];
    const { platform, state, compiler } = this.#notebook;
    const fresh = { directory: platform.directory, typecheck: "error", overrides: {} } as const;
    const laid = this.#goDown(cells, sketches, fresh);
    if (!keepsKernelSettings) return laid;

    const isSet = (kind: Effect["kind"]): boolean =>
      laid.some(({ effects }) => effects.some(({ effect }) => effect.kind === kind));
    return this.#goDown(cells, sketches, {
      directory: isSet("directory") ? fresh.directory : state.directory,
      typecheck: isSet("typecheck") ? fresh.typecheck : compiler.settings.typecheck,
      overrides: isSet("options") ? fresh.overrides : compiler.settings.overrides,
    });
  }

  /** Throws what a run would, for a line that is wrong. */
  effectsOf(line: CommandLine, { directory, env }: Surroundings): Effect[] {
    const { home, directory: folder } = this.#notebook.platform;
    const { command, words, flags } = prepare(line);
    // The kernel may have variables that no cell sets, so one that is unknown here is no fault.
    const given = [...line.argument.matchAll(/\$\{?(\w+)/g)].map(([, name = ""]) => [name, `$${name}`]);
    const expansions = { home, env: { ...Object.fromEntries(given), ...env } };
    try {
      return command.effects?.({ line, words, flags, folder, directory, expansions } satisfies ReadLine) ?? [];
    } catch (error) {
      throw withUsage(error, command, line);
    }
  }

  #goDown(
    cells: TypedCell[],
    sketches: Map<string, Sketch>,
    start: Pick<Surroundings, "directory" | "typecheck" | "overrides">,
  ): LaidCell[] {
    let surroundings = this.#withOptions({ ...start, env: {}, written: NOTHING_WRITTEN });
    return cells.map(({ id, text }) => {
      const sketch = sketches.get(text) as Sketch;
      const effects: LaidCell["effects"] = [];
      for (const line of sketch.parts.commands) {
        for (const effect of attempt(() => this.effectsOf(line, surroundings)) ?? []) {
          effects.push({ line, effect });
          surroundings = this.#after(surroundings, effect);
        }
      }
      return { id, text, sketch, surroundings, effects };
    });
  }

  #after(before: Surroundings, effect: Effect): Surroundings {
    switch (effect.kind) {
      case "typecheck":
        return { ...before, typecheck: effect.mode };
      case "options":
        return this.#withOptions({ ...before, overrides: { ...before.overrides, ...effect.options } });
      case "directory":
        return { ...before, directory: effect.path };
      case "env":
        return { ...before, env: { ...before.env, [effect.name]: effect.value } };
      case "write": {
        const { path, text, appends } = effect;
        const start = appends
          ? (before.written.get(path) ?? readText(this.#notebook.platform.sources, path) ?? "")
          : "";
        const after = { ...before, written: new Map(before.written).set(path, start + text) };
        return path.endsWith(".json") ? this.#withOptions(after) : after;
      }
      default:
        return before;
    }
  }

  #withOptions(surroundings: Omit<Surroundings, "options">): Surroundings {
    const { platform, compiler } = this.#notebook;
    const { overrides, written } = surroundings;
    const sources = written.size > 0 ? withWritten(platform.sources, () => written) : undefined;
    const options = compiler.settings.optionsWith(overrides, sources);
    const key = JSON.stringify(options);
    if (!this.#options.has(key)) this.#options.set(key, options);
    return { ...surroundings, options: this.#options.get(key) ?? options };
  }

  #sketch(text: string): Sketch {
    const parts = attempt(() => split(this.#notebook, text, EMPTY_SCOPE)) ?? { commands: [], code: "" };
    const kind = scriptKind(this.#notebook.compiler.settings.options);
    let readings: Reading[] | undefined;
    return {
      parts,
      specifiers: specifiersIn(parts.code),
      readings: () => (readings ??= sectionsOf(parts).map((section) => read(parse(section.text, kind)))),
    };
  }
}

function specifiersIn(code: string): string[] {
  if (!/\b(?:im|ex)port\b/.test(code)) return [];
  // Scanning is faster than parsing, but sees no attributes.
  if (/\bwith\b/.test(code)) return findSpecifiers(parse(code)).map(({ text }) => text);
  return ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
}

/** A half-typed command does nothing. Its cell gets an underline for it. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
