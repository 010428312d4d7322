import type { Locate, Source } from "../../cell/source.ts";
import type { Script, Thrown } from "../../common/contract.ts";
import { withoutAdditions } from "../../common/compiled-code.ts";
import type { Failure, KernelOutput } from "../../common/outputs.ts";
import { paint, splitLines } from "./excerpt.ts";

const PREFIX = "tsnb-script-";
const PLACE = new RegExp(`${PREFIX}(\\d+)(?::(\\d+):(\\d+))?`, "g");
const FRAME = /^\s+at .*?( \{|,)?$/;
/** `inspect` counts our frames too. Those of the user's that it leaves out show in the cause. */
const ELISION = /^\s+\.\.\. \d+ lines matching cause stack trace \.\.\.$/;
const BLOB = /blob:[^\s/]{1,8}(?:\/\/[^\s/]{1,300})?\/[\da-f-]{36}/g;
const MAX_SOURCE_LINE = 160;

/** Names compiled scripts, and puts stack traces in the user's terms wherever they show. */
export class Tracebacks {
  readonly #scripts: { source: Source; locate: Locate }[] = [];
  readonly #aliases = new Map<string, string>();
  readonly #ownCode: string;

  constructor(ownCode: string) {
    this.#ownCode = ownCode;
  }

  register(code: string, source: Source, locate: Locate): Omit<Script, "location"> {
    return { name: PREFIX + (this.#scripts.push({ source, locate }) - 1), code };
  }

  /** Of all scripts so far, oldest first. */
  sources(): Source[] {
    return this.#scripts.map(({ source }) => source);
  }

  sourceOf(script: string): Source | undefined {
    return this.#scripts[Number(script.slice(PREFIX.length))]?.source;
  }

  alias(address: string, name: string): void {
    this.#aliases.set(address, name);
  }

  #plain(text: string): string {
    const named = (address: string): string => this.#aliases.get(address) ?? address;
    return withoutAdditions(this.#aliases.size > 0 ? text.replace(BLOB, named) : text);
  }

  /** Any text that a cell prints may hold an error's stack. */
  translateOutput(output: KernelOutput): KernelOutput {
    if (output.kind === "stream") return { ...output, text: this.#translate(output.text) };
    if (!("metadata" in output) || typeof output.data["text/plain"] !== "string") return output;
    return { ...output, data: { ...output.data, "text/plain": this.#translate(output.data["text/plain"]) } };
  }

  #translate(text: string): string {
    const plain = this.#plain(text);
    if (!plain.includes(PREFIX)) return plain;
    return this.#withoutOwnFrames(plain.split("\n"))
      .map((line) => this.#place(line).text)
      .join("\n");
  }

  failure({ name, message, text }: Thrown): Failure {
    const lines = collapseRepeats(this.#withoutOwnFrames(this.#plain(text).split("\n")));
    const traceback = lines.flatMap((line, index) => {
      const { text: placed, code } = this.#place(line);
      if (index === 0) return [placed.replace(/^[\w$]+/, paint.red)];
      return code && FRAME.test(line) ? [placed, `${line.match(/^\s*/)?.[0]}    ${paint.green(code)}`] : [placed];
    });
    return { name, message: this.#translate(message), traceback };
  }

  #withoutOwnFrames(lines: string[]): string[] {
    const isOwn = (line = ""): boolean => FRAME.test(line) && (line.includes(this.#ownCode) || /[( ]node:/.test(line));
    const kept: string[] = [];
    for (const [index, line] of lines.entries()) {
      if (ELISION.test(line)) continue;
      const frame = FRAME.exec(line);
      // A built-in's frame, as `at Array.map (<anonymous>)`, has no file. It is left out if its caller's is.
      if (!frame || !isOwn(line.includes("(<anonymous>)") ? lines[index + 1] : line)) kept.push(line);
      // `inspect` opens an error's properties on the line of its last frame.
      else if (frame[1]) kept.push((kept.pop() ?? "") + frame[1]);
    }
    return kept;
  }

  #place(line: string): { text: string; code: string | undefined } {
    let code: string | undefined;
    const placed = line.replace(PLACE, (whole, id: string, row?: string, column?: string) => {
      const script = this.#scripts[Number(id)];
      if (!script) return whole;
      const position = row && script.locate({ line: Number(row), column: Number(column) });
      if (!position) return script.source.label;
      code = splitLines(script.source.text)[position.line - 1]?.trim().slice(0, MAX_SOURCE_LINE);
      return `${script.source.label}:${position.line}:${position.column}`;
    });
    // Scripts are evaluated, so V8 calls their nameless functions `eval`.
    return { text: placed.replace(/\bat (async )?(?:[\w$]+\.)?eval \((.*)\)/, "at $1$2"), code };
  }
}

function collapseRepeats(lines: string[]): string[] {
  return lines.flatMap((line, index) => {
    if (!FRAME.test(line) || line !== lines[index - 1]) return [line];
    return line === lines[index - 2] ? [] : ["    … the same call, again"];
  });
}
