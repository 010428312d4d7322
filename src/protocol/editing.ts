import type { QuestionOn, Topic } from "../common/editor-help.ts";
import { UserError } from "../common/errors.ts";
import { toCodePoints, toOffset } from "./cursor.ts";
import { field } from "./fields.ts";
import type { Content, Message } from "./messages.ts";
import type { RequestContext } from "./request-context.ts";

function draftOf(content: Content): [text: string, cursor: number] {
  const text = field(content, "code", "string");
  return [text, toOffset(text, field(content, "cursor_pos", "number", Infinity))];
}

export async function complete({ engine }: RequestContext, { content }: Message): Promise<Content> {
  const [code, cursor] = draftOf(content);
  const found = await engine.complete(code, cursor);
  const [start, end] = [toCodePoints(code, found.start), toCodePoints(code, found.end)];
  return {
    matches: found.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: {
      _jupyter_types_experimental: found.matches.map(({ text, kind }) => ({ text, type: kind, start, end })),
    },
  };
}

export async function inspect({ engine }: RequestContext, { content }: Message): Promise<Content> {
  const data = await engine.inspect(...draftOf(content));
  return { found: data !== undefined, data: data ?? {}, metadata: {} };
}

export function answerEditor({ engine }: RequestContext, { content }: Message): Promise<Content> {
  const topic = field(content, "topic", "string") as Topic;
  const question = field(content, "question", "object");
  const isCell = (cell: unknown): boolean =>
    typeof Object(cell).id === "string" && typeof Object(cell).text === "string";
  const isWellFormed = [question.cells, question.saved ?? []].every(
    (cells) => Array.isArray(cells) && cells.every(isCell),
  );
  if (!isWellFormed) throw new UserError(`The question on "${topic}" lacks its cells`, "BadRequest");
  return engine.askEditor(topic, question as unknown as QuestionOn<Topic>);
}
