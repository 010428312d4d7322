import { resolve } from "pathe";
import ts from "typescript";
import type { CommandLine } from "../../../cell/split.ts";
import { findDeclarations } from "../../../cell/declarations.ts";
import { findSpecifiers } from "../../../cell/specifier-literals.ts";
import { parse } from "../../../cell/syntax.ts";
import { splitWords } from "../../../cell/words.ts";
import { EMPTY_SCOPE } from "../../../checker/bind.ts";
import { parseSetting } from "../../../checker/tsconfig.ts";
import type { TypedCell } from "../../../common/editor-help.ts";
import { TYPECHECK_MODES, type TypecheckMode } from "../../compiler/compiler-settings.ts";
import { sectionsOf, split } from "../../run/read-cell.ts";
import type { Editing } from "../draft.ts";

/** What the commands of a notebook would have set up by the time that a cell's code runs. */
export interface PlannedCell extends TypedCell {
  directory: string;
  typecheck: TypecheckMode;
  /** The names that its commands forget. */
  forgets: string[] | "all";
}

export interface Plan {
  cells: PlannedCell[];
  options: ts.CompilerOptions;
  /** What cells import. */
  specifiers: string[];
  /** The text of the files that `%%writefile` would write, by path. */
  written: Map<string, string>;
  /** Whether any cell declares a name, wherever that cell is. */
  declares(name: string): boolean;
}

interface Outline {
  /** Worked out on first need. */
  declared(): Set<string>;
  commands: { name: string; words: string[]; body: string }[];
  specifiers: string[];
}

/** Works out what running a notebook's commands from the top would do, without running any. */
export class Planner {
  readonly #notebook: Editing;
  #outlines = new Map<string, Outline>();

  constructor(notebook: Editing) {
    this.#notebook = notebook;
  }

  plan(cells: TypedCell[]): Plan {
    const { platform, state, compiler } = this.#notebook;
    const known = this.#outlines;
    this.#outlines = new Map(cells.map(({ text }) => [text, known.get(text) ?? this.#outline(text)]));
    const outlines = [...this.#outlines.values()];
    // A setting that no cell makes is the kernel's, as where its cell was deleted.
    const isSet = (name: string): boolean =>
      outlines.some(({ commands }) => commands.some((command) => command.name === name && command.words.length > 0));
    let directory = isSet("%cd") ? platform.directory : state.directory;
    let typecheck = isSet("%typecheck") ? "error" : compiler.settings.typecheck;
    const overrides: ts.CompilerOptions[] = [];
    const written = new Map<string, string>();

    const planned = cells.map((cell): PlannedCell => {
      let forgets: PlannedCell["forgets"] = [];
      for (const { name, words, body } of this.#outlines.get(cell.text)?.commands ?? []) {
        const [word] = words.filter((each) => each !== "-a");
        if (name === "%reset") forgets = "all";
        else if ((name === "%rm" || name === "%remove") && forgets !== "all") forgets.push(...words);
        else if (name === "%typecheck") typecheck = TYPECHECK_MODES.find((mode) => mode === word) ?? typecheck;
        else if (name === "%tsconfig") {
          overrides.push(...words.map((setting) => attempt(() => parseSetting(setting, platform.directory)) ?? {}));
        } else if (name === "%cd" && word) directory = resolve(directory, word);
        else if (name === "%%writefile" && word) {
          const path = resolve(directory, word);
          written.set(path, words.includes("-a") ? `${written.get(path) ?? ""}\n${body}` : body);
        }
      }
      return { ...cell, directory, typecheck, forgets };
    });
    const specifiers = [...new Set(outlines.flatMap((outline) => outline.specifiers))].sort();
    let all: Set<string> | undefined;
    const declares = (name: string): boolean =>
      (all ??= new Set(outlines.flatMap(({ declared }) => [...declared()]))).has(name);
    return { cells: planned, options: compiler.settings.optionsWith(overrides), specifiers, written, declares };
  }

  #outline(text: string): Outline {
    const parts = attempt(() => split(this.#notebook, text, EMPTY_SCOPE)) ?? { commands: [], code: "" };
    const { commands, code } = parts;
    let names: Set<string> | undefined;
    const declared = (): Set<string> =>
      (names ??= new Set(findDeclarations(parse(sectionsOf(parts)[0]?.text ?? "")).keys()));
    const toCommand = ({ name, argument, body }: CommandLine): Outline["commands"][number] => ({
      name,
      words: attempt(() => splitWords(argument)) ?? [],
      body,
    });
    return { commands: commands.map(toCommand), specifiers: specifiersIn(code), declared };
  }
}

function specifiersIn(code: string): string[] {
  if (!/\b(?:im|ex)port\b/.test(code)) return [];
  // Scanning is faster than parsing, but sees no attributes.
  if (/\bwith\b/.test(code)) return findSpecifiers(parse(code)).map(({ text }) => text);
  return ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
}

/** A half-typed command does nothing. Its cell gets an underline for it. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
