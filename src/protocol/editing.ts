import type { DraftRequest } from "../engine/editor/draft.ts";
import { toCodePoints, toOffset } from "./cursor.ts";
import { field } from "./fields.ts";
import type { Content, Message } from "./messages.ts";
import type { RequestContext } from "./request-context.ts";

function draftOf(content: Content): [draft: DraftRequest, cursor: number] {
  const text = field(content, "code", "string");
  return [{ text }, toOffset(text, field(content, "cursor_pos", "number", Infinity))];
}

export async function complete({ engine }: RequestContext, { content }: Message): Promise<Content> {
  const [draft, cursor] = draftOf(content);
  const found = await engine.complete(draft, cursor);
  const [start, end] = [toCodePoints(draft.text, found.start), toCodePoints(draft.text, found.end)];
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
