import type { Source } from "../../cell/source.ts";
import { UserError } from "../../common/errors.ts";
import type { Failure } from "../../common/outputs.ts";
import { type Problem, withCode } from "../../checker/problems.ts";
import { excerpt, paint, positionAt } from "./excerpt.ts";

/** Ends a cell with a failure that is ready to show. */
export class CellError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

function isOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/.test(error.message);
}

export function toFailure(error: unknown): Failure {
  if (error instanceof CellError) return error.failure;
  if (error instanceof UserError) return plainFailure(error.name, error.message);
  if (!(error instanceof Error)) return plainFailure("Error", String(error));
  if (isOverflow(error)) return plainFailure("LimitError", "The cell's code or types nest too deeply for the compiler");
  // A system error, such as a folder that cannot be written, says it all in its message.
  if ("code" in error) return plainFailure(error.name, error.message);
  return plainFailure("InternalError", `tsnb itself failed. ${error.stack ?? error.message}`);
}

export function plainFailure(name: string, message: string): Failure {
  return { name, message, traceback: `${paint.red(name)}: ${message}`.split("\n") };
}

/** No more than these are shown for one cell. */
const MAX_PROBLEMS = 20;

export function describeProblems({ label, text }: Source, problems: Problem[], severity = "error"): string[] {
  const described = problems.slice(0, MAX_PROBLEMS).map(({ code, message, start, end, advice }) => {
    const { line, column } = positionAt(text, start);
    const heading = `${paint.green(`${label}:${line}:${column}`)} - ${paint.red(severity)}${code === 0 ? ":" : ""} ${withCode({ code, message })}`;
    return [heading, "", ...excerpt(text, start, end), ...(advice ? [advice] : [])].join("\n");
  });
  if (problems.length > MAX_PROBLEMS) described.push(`… and ${problems.length - MAX_PROBLEMS} more`);
  return described.join("\n\n").split("\n");
}

export function compileError(source: Source, problems: Problem[], ...closing: string[]): CellError {
  const message = `TS${problems[0]?.code}: ${problems[0]?.message}`;
  return new CellError({
    name: "CompileError",
    message,
    traceback: [...describeProblems(source, problems), ...closing],
  });
}

/** An error that a spot in a cell is to blame for. */
export function placedError({ name, message }: Error, { label, text }: Source, start: number, end: number): CellError {
  const { line, column } = positionAt(text, start);
  const heading = `${paint.green(`${label}:${line}:${column}`)} - ${paint.red(name)}: ${message}`;
  return new CellError({ name, message, traceback: [...heading.split("\n"), "", ...excerpt(text, start, end)] });
}
