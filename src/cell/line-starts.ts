import ts from "typescript";
import { isUnfinished } from "./completeness.ts";
import { parse, syntaxErrors, walk } from "./syntax.ts";

/** After this many lines that each go on with one statement, the rest of that statement is taken to do so too. */
const MAX_CONTINUATIONS = 20;

/** Tells whether the code before a line is finished. Asked in order, it takes time by the text's length and not its square. */
export class LineStarts {
  readonly #text: string;
  readonly #kind: ts.ScriptKind;
  /** All before this is finished, and is not parsed again. */
  #start = 0;
  #unfinishedUntil = 0;
  #continuations = 0;
  #rest: ts.SourceFile | undefined;
  /** Whether there has been code since the last `restart`. */
  followsCode = false;

  constructor(text: string, kind: ts.ScriptKind) {
    this.#text = text;
    this.#kind = kind;
  }

  isFinishedAt(offset: number): boolean {
    if (offset < this.#unfinishedUntil) return false;
    const before = parse(this.#text.slice(this.#start, offset), this.#kind);
    if (!isUnfinished(before)) {
      this.restart(offset, this.followsCode || before.statements.length > 0);
      return true;
    }
    const rest = (this.#rest ??= parse(this.#text.slice(this.#start), this.#kind));
    const at = offset - this.#start;
    let end = enclosureEnd(rest, at);
    if (end <= at && ++this.#continuations > MAX_CONTINUATIONS) {
      end = rest.statements.find((each) => each.end > at)?.end ?? end;
    }
    this.#unfinishedUntil = this.#start + end;
    return false;
  }

  /** Reads on from here, as after a command. */
  restart(offset: number, followsCode = false): void {
    this.#start = offset;
    this.followsCode = followsCode;
    this.#continuations = 0;
    this.#rest = undefined;
  }
}

/** The end of the outermost comment, template or pair of brackets that holds an offset. Else that offset. */
function enclosureEnd(file: ts.SourceFile, offset: number): number {
  let end = offset;
  walk(file, (node) => {
    if (end > offset || offset < node.pos || offset >= node.end) return false;
    if (offset < node.getStart()) {
      end =
        ts.getLeadingCommentRanges(file.text, node.pos)?.find((range) => range.end > offset && range.pos < offset)
          ?.end ?? end;
    } else if (
      ts.isTemplateLiteral(node) ||
      ts.isBlock(node) ||
      ts.isArrayLiteralExpression(node) ||
      ts.isObjectLiteralExpression(node) ||
      ts.isParenthesizedExpression(node)
    ) {
      end = node.end;
    } else if (ts.isCallExpression(node) && node.arguments.pos <= offset) end = node.end;
    return true;
  });
  // After a syntax error, such as an unclosed `(`, the parser only guesses where brackets end.
  return Math.min(end, syntaxErrors(file).find(({ start }) => start >= offset)?.start ?? end);
}
