import { stripVTControlCharacters } from "node:util";
import type { StreamName } from "../../common/outputs.ts";

const CLEAR_LINE = "\r\u001b[K";

/** Prints outputs, with a line of progress below them where a person is watching. */
export class Terminal {
  #status = "";
  /** The status cannot share a line with output that has not ended its own. */
  #isLineOpen = false;

  constructor() {
    // As when `head` has seen enough. The run goes on, since it may have a file to save.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  }

  write(name: StreamName, text: string): void {
    if (!text) return;
    const stream = process[name];
    this.#erase();
    stream.write(stream.isTTY && stream.hasColors() ? text : stripVTControlCharacters(text));
    if (stream.isTTY) this.#isLineOpen = !text.endsWith("\n");
    this.#draw();
  }

  /** The empty text takes it away. */
  showStatus(text: string): void {
    this.#erase();
    this.#status = text;
    this.#draw();
  }

  get #isShowing(): boolean {
    return process.stderr.isTTY && this.#status !== "" && !this.#isLineOpen;
  }

  #erase(): void {
    if (this.#isShowing) process.stderr.write(CLEAR_LINE);
  }

  #draw(): void {
    if (this.#isShowing) process.stderr.write(this.#status.slice(0, (process.stderr.columns || 80) - 1));
  }
}
