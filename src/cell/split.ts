import ts from "typescript";
import { isUnfinished } from "./completeness.ts";
import { findDeclarations } from "./declarations.ts";
import { LineStarts } from "./line-starts.ts";
import { freeIdentifiers } from "./scopes.ts";
import { blank, parse, syntaxErrors } from "./syntax.ts";

export interface CommandLine {
  /** With its sign: `%ls`, `%%bash`, `!` or `!*`. */
  name: string;
  /** The rest of the line, and of any lines that it continues on. */
  argument: string;
  /** The rest of the cell, for a command that takes it. */
  body: string;
  /** The offsets of the name and of the end of the line. */
  start: number;
  end: number;
}

export interface SplitCell {
  commands: CommandLine[];
  /** The cell with its commands blanked, so that the code keeps its positions. */
  code: string;
}

export interface Dialect {
  kind: ts.ScriptKind;
  /** `body` is for a command that takes the rest of the cell. */
  commandKind(name: string): "line" | "body" | undefined;
  /** Whether the code after a command is for the page. */
  startsPage(name: string): boolean;
  isInScope(name: string): boolean;
}

const CANDIDATE = /^([ \t\u00a0\ufeff]*)(\/\/ ?tsnb:[ \t]*)?(%%[\w-]*|%[a-z][\w-]*|!\*|!(?!=))/gim;
/**
 * How many times over a cell may be parsed to follow `!` lines into the next ones. Valid code needs about four.
 * Thousands of lines like `!a +` that never come to an end would each need all the rest.
 */
const MAX_PASSES = 30;
const REST_OF_LINE = /(?:\\(?:\r\n|[\r\n])|.)*/y;

export function splitCell(text: string, dialect: Dialect): SplitCell {
  const commands: CommandLine[] = [];
  let code = "";
  let boundary = 0;
  const lines = new LineStarts(text, dialect.kind);
  const budget = { characters: MAX_PASSES * text.length };
  let ownNames: Map<string, unknown> | undefined;
  const isInScope = (name: string): boolean =>
    dialect.isInScope(name) || (ownNames ??= namesDeclaredIn(text, dialect.kind)).has(name);

  for (const { 0: lead, 1: indent = "", 2: hidden, 3: name = "", index } of text.matchAll(CANDIDATE)) {
    if (index < boundary || !lines.isFinishedAt(index)) continue;
    REST_OF_LINE.lastIndex = index + lead.length;
    const rest = REST_OF_LINE.exec(text)?.[0] ?? "";
    const lineEnd = REST_OF_LINE.lastIndex;
    const kind = dialect.commandKind(name);
    if (!hidden && name === "!") {
      // The page's globals are not known here. But `!document.hidden` or `!matchMedia(…)` is no shell command.
      const isForPage =
        commands.some((command) => dialect.startsPage(command.name)) &&
        /^[\s!(]*[\w$]+\s*(?:[.([]|\?\.|&&|\|\|)/.test(rest);
      const negated = firstStatement(text.slice(index), lineEnd - index, dialect.kind, budget);
      if (isNegation(negated, isForPage ? () => true : isInScope)) continue;
    }
    // `total\n  %size` carries on a sum.
    if (!hidden && !kind && lines.followsCode && isInScope(name.slice(1))) continue;

    const end = kind === "body" ? text.length : lineEnd;
    const argument = rest.replace(/\\(?:\r\n|[\r\n])(?:[ \t]*\/\/ ?tsnb:)?/g, "").trim();
    const body = text.slice(lineEnd, end).replace(/^(\r\n|[\r\n])/, "");
    commands.push({ name, argument, body, start: index + lead.length - name.length, end: lineEnd });
    // The semicolon keeps the code on either side from joining up.
    code += `${text.slice(boundary, index + indent.length)};${blank(text.slice(index + indent.length + 1, end))}`;
    boundary = end;
    lines.restart(end);
  }
  return { commands, code: code + text.slice(boundary) };
}

function namesDeclaredIn(text: string, kind: ts.ScriptKind): Map<string, unknown> {
  return findDeclarations(parse(text.replace(/^[ \t\u00a0\ufeff]*[!%].*/gm, ""), kind));
}

/** The first line alone if it is finished, and else the statement that it starts, as for `!function () {`. */
function firstStatement(
  text: string,
  lineEnd: number,
  kind: ts.ScriptKind,
  budget: { characters: number },
): ts.SourceFile {
  const line = parse(text.slice(0, lineEnd), kind);
  if (!isUnfinished(line)) return line;
  for (let end = lineEnd; budget.characters > 0;) {
    end = text.indexOf("\n", end * 2) + 1 || text.length;
    budget.characters -= end;
    const [first, second] = parse(text.slice(0, end), kind).statements;
    if (second || end === text.length) return parse(text.slice(0, first?.end), kind);
  }
  return line;
}

/** Whether code that starts with `!` is an expression over known names, rather than a shell command. */
function isNegation(file: ts.SourceFile, isInScope: (name: string) => boolean): boolean {
  if (syntaxErrors(file).length > 0) return false;
  const [first] = file.statements;
  // `!/bin/sh` happens to be a regular expression, but nobody negates one.
  if (!first || (ts.isExpressionStatement(first) && /^!\s*\/\S*\/\w*(\s|$)/.test(first.getText()))) return false;
  return freeIdentifiers(file).every(({ text: name }) => isInScope(name));
}
