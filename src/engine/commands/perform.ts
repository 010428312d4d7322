import { closest, distance } from "fastest-levenshtein";
import type { CommandLine } from "../../cell/split.ts";
import { splitWords } from "../../cell/words.ts";
import { UserError } from "../../common/errors.ts";
import { plural } from "../../common/text.ts";
import type { Execution } from "../execution.ts";
import { applyEffect } from "./apply-effect.ts";
import { type Call, type Command, type ReadLine, usageError } from "./command.ts";
import { commandNames, findCommand } from "./command-table.ts";

export interface Prepared extends Pick<Call, "line" | "words" | "flags"> {
  command: Command;
}

/** Finds a line's command and reads its arguments. */
export function prepare(line: CommandLine): Prepared {
  const command = findCommand(line.name);
  if (!command) throw usageError(`Unknown command ${line.name}. ${suggest(line.name)}%help lists them all.`);
  try {
    const all = command.raw ? [] : splitWords(line.argument);
    const isFlag = (word: string): boolean => command.flags !== undefined && word.startsWith("-");
    const words = all.filter((word) => !isFlag(word));
    const unknown = all.find((word) => isFlag(word) && !command.flags?.includes(word));
    const [least, most] = command.arity ?? [0, 0];
    if (unknown) throw usageError(`Unknown option ${unknown}`);
    if (words.length < least) throw usageError(`${line.name} needs ${plural(least, "argument")}`);
    if (words.length > most) throw usageError(`Unexpected argument "${words[most]}"`);
    return { command, line, words, flags: new Set(all.filter(isFlag)) };
  } catch (error) {
    throw withUsage(error, command, line);
  }
}

/** Runs commands in order, each around all that follows it, and the code innermost. */
export async function perform(
  calls: Prepared[],
  execution: Execution,
  runCode: (execution: Execution) => Promise<void>,
): Promise<void> {
  for (const [index, { command, line, words, flags }] of calls.entries()) {
    execution.signal.throwIfAborted();
    let isRestTaken = false;
    const rest: Call["rest"] = (changes) => {
      isRestTaken = true;
      return perform(calls.slice(index + 1), { ...execution, ...changes }, runCode);
    };
    try {
      const { platform, state, runtime } = execution.notebook;
      const env = line.argument.includes("$") ? await runtime.call("environment", undefined) : {};
      const expansions = { home: platform.home, env };
      const read: ReadLine = { line, words, flags, expansions, folder: platform.directory, directory: state.directory };
      for (const effect of command.effects?.(read) ?? []) {
        await execution.recorder.noteEffect(effect, () => applyEffect(execution, effect));
      }
      await command.run?.({ ...execution, ...read, rest });
    } catch (error) {
      throw withUsage(error, command, line);
    }
    if (isRestTaken) return;
  }
  await runCode(execution);
}

export function withUsage(error: unknown, { usage = "" }: Command, { name }: CommandLine): unknown {
  const lacksUsage = error instanceof UserError && error.name === "UsageError" && !error.message.includes("\nUsage: ");
  return lacksUsage ? usageError(`${error.message}\nUsage: ${name} ${usage}`.trim()) : error;
}

function suggest(typed: string): string {
  const names = commandNames();
  // Prefers a name that has all the typed letters in order, as `%install` for `%instal`: most typos leave a letter out.
  const holds = (name: string): boolean => new RegExp([...typed].join(".*")).test(name);
  const likely = names.filter((name) => distance(typed, name) <= 2 && holds(name));
  const nearest = closest(typed, likely.length > 0 ? likely : names);
  return `Did you mean ${nearest}? `;
}
