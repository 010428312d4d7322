import { messageOf } from "../../common/errors.ts";
import { missingNames, type Problem, syntaxProblems, typeProblems } from "../../checker/problems.ts";
import { prepare } from "../commands/perform.ts";
import { draft, type DraftRequest, type Editing } from "./draft.ts";

export interface Diagnostic {
  message: string;
  start: number;
  end: number;
}

const MODULE_NOT_FOUND = new Set([2307, 2882]);

/** What would stop a cell from running, less what running it would mend by fetching a package or adding an import. */
export async function diagnose(notebook: Editing, request: DraftRequest): Promise<Diagnostic[]> {
  const { commands, code, examine } = await draft(notebook, request);
  const badCommands = commands.flatMap((line) => {
    try {
      return prepare(line) && [];
    } catch (error) {
      return [{ message: messageOf(error), start: line.start, end: line.end }];
    }
  });

  const isUnfetched = ({ code: number, start }: Problem): boolean =>
    MODULE_NOT_FOUND.has(number) && code.text[start + 1] !== ".";
  const find = (): Promise<{ problems: Problem[]; missing: string[] }> =>
    examine((service, file) => {
      const syntax = syntaxProblems(file);
      const problems =
        syntax.length > 0 || notebook.compiler.settings.typecheck === "off" ? syntax : typeProblems(service, file);
      return { problems: problems.filter((problem) => !isUnfetched(problem)), missing: missingNames(file, problems) };
    });
  const { problems, missing } = await find();
  const importable = await notebook.compiler.implicit.importable(missing, notebook.state.directory);
  const placed = problems
    .filter(({ start, end }) => !importable.has(code.text.slice(start, end)))
    .map(({ code: number, message, start, end }) => ({
      message: `TS${number}: ${message}`,
      start: code.toOriginal(start),
      end: code.toOriginal(end),
    }));
  return [...badCommands, ...placed];
}
