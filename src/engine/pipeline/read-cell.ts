import { scriptKind } from "../../cell/leniency.ts";
import { nestsDeeperThan } from "../../cell/nesting.ts";
import { type SplitCell, splitCell } from "../../cell/split.ts";
import { blank } from "../../cell/syntax.ts";
import { isKnown, type Scope } from "../../checker/bind.ts";
import { UserError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import { ADDED_GLOBALS } from "../../common/standard-library.ts";
import type { Section } from "../../state/model.ts";
import { findCommand } from "../commands/command-table.ts";
import { withImplicit } from "../compiler/compiler.ts";
import type { Parts } from "../notebook.ts";
import type { SectionText } from "./pipeline.ts";

/** Tells a cell's commands from its code. Whether `!done` is one depends on the names in `scope`. */
export function split(
  { platform, state, compiler }: Parts<"platform" | "state" | "compiler">,
  text: string,
  scope: Scope = state.names,
): SplitCell {
  if (text.length > LIMITS.cell) {
    throw new UserError(
      `A cell may have ${LIMITS.cell.toLocaleString("en")} characters. Put data in a file`,
      "LimitError",
    );
  }
  const known = withImplicit(scope, compiler.implicit);
  const cell = splitCell(text, {
    kind: scriptKind(compiler.settings.options),
    commandKind: (name) => findCommand(name) && (findCommand(name)?.takesBody ? "body" : "line"),
    startsPage: (name) => findCommand(name)?.starts === "page",
    // The engine's thread is of the same kind as the runtime's, so it has most of the same globals.
    isInScope: (name) =>
      isKnown(known, name) ||
      name in globalThis ||
      ADDED_GLOBALS.includes(name) ||
      platform.builtins.includes(name) ||
      (name === RESULT_NAME && state.lastResult !== undefined),
  });
  if (nestsDeeperThan(LIMITS.nesting, cell.code)) {
    throw new UserError(`Brackets may nest ${LIMITS.nesting} deep`, "LimitError");
  }
  return cell;
}

/** The code before any `%%` or `%wasm`, and that after. Each keeps its positions in the cell. */
export function sectionsOf({ commands, code }: SplitCell): SectionText[] {
  const starting = (role: Section["role"]): number[] =>
    commands.filter(({ name }) => findCommand(name)?.starts === role).map(({ start }) => start);
  const [page, local] = [starting("page").at(-1), starting("local")[0]];
  const start = page ?? local;
  if (start === undefined) return [{ text: code, role: "memorized" }];
  return [
    { text: code.slice(0, start), role: "memorized" },
    { text: blank(code.slice(0, start)) + code.slice(start), role: page === undefined ? "local" : "page" },
  ];
}
