import { resolve } from "pathe";
import type { CommandLine } from "../../cell/split.ts";
import { type Expansions, splitWords } from "../../cell/words.ts";
import { UserError } from "../../common/errors.ts";
import type { Execution } from "../execution.ts";
import type { Effect } from "./effects.ts";

export interface Command {
  names: string[];
  /** What follows the name. */
  usage?: string;
  /** Markdown, for `%help` and the reference page. */
  help: string;
  /** The rest of the cell is the command's, not code. */
  takesBody?: true;
  /** The code after it is not memorized. */
  starts?: "local" | "page";
  /** Its argument is not split into words. */
  raw?: true;
  /** The least and the most words that it takes, flags aside. None, if absent. */
  arity?: [least: number, most: number];
  flags?: string[];
  /** What completion offers for its arguments. */
  completes?: "declarations" | "paths" | string[];
  /** What it does to the code after it and to the cells below. The editor asks too, so this must change nothing. */
  effects?(line: ReadLine): Effect[];
  /** Whatever else it does, once its effects are applied. */
  run?(call: Call): void | Promise<void>;
}

/** A command's line, and where it stands. */
export interface ReadLine {
  line: CommandLine;
  words: string[];
  flags: Set<string>;
  /** The notebook's folder, and the working one. */
  folder: string;
  directory: string;
  expansions: Expansions;
}

export interface Call extends Execution, ReadLine {
  /** Runs the later commands and the code. If the command does not call it, it is called afterwards. */
  rest(changes?: Partial<Execution>): Promise<void>;
}

/** The command's usage is added to the message. */
export function usageError(message: string): UserError {
  return new UserError(message, "UsageError");
}

/** The command's words with `~` and `$VAR` expanded. */
export function expandedWords({ line, flags, expansions }: ReadLine): string[] {
  return splitWords(line.argument, expansions).filter((word) => !flags.has(word));
}

export function pathsOf(line: ReadLine): string[] {
  return expandedWords(line).map((word) => resolve(line.directory, word));
}
