import { highlightingFor, language } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import { highlightCode } from "@lezer/highlight";
import { element } from "./dom.ts";

/** Parsing more would be felt, and nobody scrolls so far. */
const MAX_LENGTH = 3000;

/** Some code, or a stretch of it, in an editor's own language and colours. */
export function highlighted(code: string, state: EditorState, from = 0, to = code.length): (Node | string)[] {
  const parser = state.facet(language)?.parser;
  const end = Math.min(to, MAX_LENGTH);
  if (!parser || from >= end) return [code.slice(from, to)];
  const nodes: (Node | string)[] = [];
  highlightCode(
    code,
    parser.parse(code.slice(0, MAX_LENGTH)),
    { style: (tags) => highlightingFor(state, tags) },
    (text, className) => nodes.push(className ? element("span", { className }, text) : text),
    () => nodes.push("\n"),
    from,
    end,
  );
  return [...nodes, code.slice(end, to)];
}
