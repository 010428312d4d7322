import { type Completeness, completeness } from "../../cell/completeness.ts";
import { applyLeniency, scriptKind } from "../../cell/leniency.ts";
import { findCommand } from "../commands/command-table.ts";
import type { Editing } from "./draft.ts";
import { split } from "../pipeline/read-cell.ts";

export interface Readiness {
  status: Completeness;
  /** For the next line of incomplete code. */
  indent?: string;
}

export function isComplete(notebook: Editing, text: string): Readiness {
  const { options } = notebook.compiler.settings;
  const { commands, code } = split(notebook, text);
  const last = commands.at(-1);
  // As in a terminal, an empty line ends a command's body.
  const isBodyOpen =
    last && findCommand(last.name)?.takesBody && text.slice(text.trimEnd().length).split("\n").length < 3;
  if (isBodyOpen || (last?.end === text.length && text.endsWith("\\"))) return { status: "incomplete", indent: "" };

  const status = completeness(applyLeniency(code, options).text, scriptKind(options));
  if (status !== "incomplete") return { status };
  const line = text.slice(text.lastIndexOf("\n") + 1);
  return { status, indent: (/^[ \t]*/.exec(line)?.[0] ?? "") + (/[{[(]$/.test(line.trimEnd()) ? "  " : "") };
}
