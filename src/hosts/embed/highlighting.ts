import { typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";

export const syntax: Extension = [
  typescriptLanguage,
  syntaxHighlighting(classHighlighter),
  bracketMatching(),
  indentOnInput(),
];
