import { resolve } from "pathe";
import type { CommandLine } from "../../cell/split.ts";
import { splitWords } from "../../cell/words.ts";
import { UserError } from "../../common/errors.ts";
import type { Execution } from "../execution.ts";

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
  run?(call: Call): void | Promise<void>;
}

export interface Call extends Execution {
  line: CommandLine;
  words: string[];
  flags: Set<string>;
  /** Runs the later commands and the code. If the command does not call it, it is called afterwards. */
  rest(changes?: Partial<Execution>): Promise<void>;
}

/** The command's usage is added to the message. */
export function usageError(message: string): UserError {
  return new UserError(message, "UsageError");
}

/** The command's words with `~` and `$VAR` expanded. */
export async function expandedWords({ notebook, line, flags }: Call): Promise<string[]> {
  const env = await notebook.runtime.call("environment", undefined);
  return splitWords(line.argument, { home: notebook.platform.home, env }).filter((word) => !flags.has(word));
}

export async function pathsOf(call: Call): Promise<string[]> {
  return (await expandedWords(call)).map((word) => resolve(call.notebook.state.directory, word));
}
