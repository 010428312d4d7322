import { sleep } from "../../common/deferred.ts";
import { UserError } from "../../common/errors.ts";
import type { ShellCommand, ShellProcess } from "../../common/platform.ts";
import { type Call, type Command, expandedWords, usageError } from "./command.ts";

/** How long a command may go on after its start, or after an answer, before it is taken to wait for input. */
const INPUT_DELAY_MS = 200;

const usesShell: Command["effects"] = () => [{ kind: "shell" }];

export const shellCommands: Command[] = [
  {
    names: ["!"],
    usage: "COMMAND",
    help: "Runs a shell command and streams its output. An exit code other than 0 fails the cell.",
    raw: true,
    effects: usesShell,
    run: (call) => runShell(call, call.line.argument),
  },
  {
    names: ["!*"],
    usage: "COMMAND",
    help: "The same, in the folder where the kernel installs packages.",
    raw: true,
    effects: usesShell,
    async run(call) {
      const { packages } = call.notebook.platform;
      await packages.open();
      await runShell(call, call.line.argument, { directory: packages.folder }).finally(() =>
        call.notebook.compiler.checker.invalidate(),
      );
    },
  },
  {
    names: ["%%bash", "%%sh"],
    usage: "[ARG...]",
    help: "Runs the rest of the cell as a script of that shell.",
    takesBody: true,
    arity: [0, Infinity],
    effects: usesShell,
    run: (call) => runShell(call, { shell: call.line.name.slice(2), script: scriptOf(call), args: call.words }),
  },
  {
    names: ["%%script"],
    usage: "PROGRAM [ARG...]",
    help: "Runs a program with the rest of the cell as its standard input.",
    takesBody: true,
    arity: [1, Infinity],
    effects: usesShell,
    run: (call) => runShell(call, expandedWords(call), { input: scriptOf(call) }),
  },
  {
    names: ["%with_inputs"],
    help: "Lets the next shell command read lines from an input box.",
    run: ({ rest }) => rest({ shellInput: "text" }),
  },
  {
    names: ["%with_password"],
    help: "Lets the next shell command read one line from a password box.",
    run: ({ rest }) => rest({ shellInput: "password" }),
  },
];

/** Shells take a carriage return for part of a word. */
function scriptOf({ line }: Call): string {
  return line.body.replaceAll("\r\n", "\n");
}

async function runShell(
  call: Call,
  command: ShellCommand["command"],
  options: { directory?: string; input?: string } = {},
): Promise<void> {
  const { notebook, emit, signal, shellInput } = call;
  const { shell, description } = notebook.platform;
  if (!shell) {
    const hint = call.line.name === "!" ? " If the line is TypeScript, one of its names is not declared." : "";
    throw new UserError(
      `There is no shell in ${description}. Shell commands need the Node kernel.${hint}`,
      "ShellError",
    );
  }
  if (command === "") throw usageError("The command is missing");
  const { directory = notebook.state.directory, input } = options;
  const env = await notebook.runtime.call("environment", undefined);
  signal.throwIfAborted();
  const child = shell.start(
    { command, directory, env, signal },
    { raw: (name, text) => emit({ kind: "stream", name, text }), backlog: () => notebook.outlet.backlog() },
  );

  if (input !== undefined) child.write(input);
  const feeding = shellInput && input === undefined ? feed(call, child) : Promise.resolve();
  const [code] = await Promise.all([child.exited, feeding.finally(() => child.endInput())]);
  signal.throwIfAborted();
  if (code !== 0) {
    const how = typeof code === "number" ? `exited with code ${code}` : `was ended by ${code}`;
    throw new UserError(`The command ${how}`, "ShellError");
  }
  call.steps.push(`// Left out, as a shell command: ${call.line.name} ${call.line.argument}`.trim());
  if (shellInput) await call.rest({ shellInput: undefined });
}

/** Nothing tells when a process waits on its input, so a box is offered for as long as it runs. */
async function feed({ ask, shellInput }: Call, child: ShellProcess): Promise<void> {
  const running = new AbortController();
  const ended = child.exited.catch(() => {}).then(() => running.abort());
  try {
    do {
      await Promise.race([ended, sleep(INPUT_DELAY_MS)]);
      running.signal.throwIfAborted();
      child.write(`${await ask({ prompt: "", password: shellInput === "password" }, running.signal)}\n`);
    } while (shellInput === "text");
  } catch (error) {
    if (!running.signal.aborted) throw error;
  }
}
