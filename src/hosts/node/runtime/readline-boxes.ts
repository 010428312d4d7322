import readline from "node:readline";
import { PassThrough } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { input } from "../../../runtime/api/input.ts";

/** What Jupyter's front ends send for Ctrl+D. */
const END_OF_INPUT = "\x04";

/** A kernel has no standard input. Where `readline` is given that, it asks in input boxes. */
export function redirectReadline(): void {
  for (const module of [readline, readline.promises]) {
    const create = module.createInterface as (...args: unknown[]) => readline.Interface;
    const createInterface = (...args: unknown[]): readline.Interface => {
      const [first] = args as [{ input?: unknown; prompt?: string } | undefined];
      if (first !== process.stdin && first?.input !== process.stdin) return create(...args);
      // With no output, since a box shows its own question and answer.
      const reader = create({ input: new PassThrough(), prompt: first?.prompt ?? "" });
      feedListeners(reader);
      return Object.assign(reader, { question: module === readline ? askAndCall : ask });
    };
    Object.assign(module, { createInterface });
  }
}

function ask(query: string): Promise<string> {
  return input(query);
}

/** It blocks, since the cell would otherwise end, and lose its right to ask, before the answer came. */
function askAndCall(query: string, ...rest: unknown[]): void {
  (rest.at(-1) as (answer: string | null) => void)(prompt(query));
}

/** Asks for lines for as long as something listens for them, as `for await` does. */
function feedListeners(reader: readline.Interface): void {
  let [isFeeding, isClosed] = [false, false];
  async function feed(): Promise<void> {
    isFeeding = true;
    // A listener gets the time to leave before it is asked for again.
    while ((await nextTurn(true)) && !isClosed && reader.listenerCount("line") > 0) {
      const line = await input(reader.getPrompt()).catch(() => END_OF_INPUT);
      if (line === END_OF_INPUT) reader.close();
      else if (!isClosed) reader.emit("line", line);
    }
    isFeeding = false;
  }
  reader.once("close", () => (isClosed = true));
  reader.on("newListener", (event) => event === "line" && !isFeeding && void feed());
}
