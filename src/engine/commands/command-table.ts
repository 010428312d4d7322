import { cacheCommands } from "./cache-commands.ts";
import type { Command } from "./command.ts";
import { compilerCommands } from "./compiler-commands.ts";
import { declarationCommands } from "./declaration-commands.ts";
import { environmentCommands } from "./environment-commands.ts";
import { fileCommands } from "./file-commands.ts";
import { moduleCommands } from "./module-commands.ts";
import { runningCommands } from "./running-commands.ts";
import { shellCommands } from "./shell-commands.ts";

const help: Command = {
  names: ["%help"],
  help: "Shows this page.",
  run({ emit }) {
    const page = helpPage();
    emit({ kind: "display", data: { "text/markdown": page, "text/plain": page }, metadata: {} });
  },
};

/** The one table behind parsing, completion, `%help` and docs/commands.md. */
const SECTIONS: Record<string, Command[]> = {
  Declarations: declarationCommands,
  "Running code": runningCommands,
  "The compiler": compilerCommands,
  Files: fileCommands,
  "Modules and packages": moduleCommands,
  "The cache": cacheCommands,
  "The shell (Node only)": shellCommands,
  "The kernel": [...environmentCommands, help],
};

const INTRODUCTION = `# Commands

\`\`\`ts
%time
const squares = Array.from({ length: 1e6 }, (_, n) => n * n);
\`\`\`

A command starts a line between statements, never inside a string, a comment or an unfinished expression. Commands run
in order, before the cell's code. Write one as \`//tsnb:%cmd\` to keep a Jupytext file valid TypeScript. A \`\\\` at the
end of a line continues it. Arguments take shell-style quotes, and paths expand \`~\` and \`$VAR\`.

A line that starts with \`!\` is TypeScript if it is an expression whose names are all in scope, such as \`!done\`.
Otherwise it is a shell command. \`//tsnb:!cmd\` always is one.`;

export function findCommand(name: string): Command | undefined {
  return Object.values(SECTIONS)
    .flat()
    .find(({ names }) => names.includes(name));
}

export function commandNames(): string[] {
  return Object.values(SECTIONS).flatMap((commands) => commands.flatMap(({ names }) => names));
}

export function synopsis({ names, usage }: Command): string[] {
  return names.map((name) => (usage ? `${name}${name.startsWith("!") ? "" : " "}${usage}` : name));
}

export function helpPage(): string {
  const sections = Object.entries(SECTIONS).map(([title, commands]) => {
    const items = commands.map((command) => `- \`${synopsis(command).join("`, `")}\`: ${command.help}`);
    return `## ${title}\n\n${items.join("\n")}`;
  });
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
