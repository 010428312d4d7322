import { randomUUID } from "node:crypto";
import { Outcome } from "./client.ts";

const METHODS = { complete_request: "complete", inspect_request: "inspect", is_complete_request: "isComplete" };

/** `createKernel` in a page, with the methods that cases call. Of the page it needs only `evaluate`, with JSON. */
export class ApiClient {
  /** A `start` fixture's body. */
  static async lend(page, settings, use) {
    const client = Object.assign(new ApiClient(), { page });
    await use((files = {}) => client.start(settings, files));
    await page.evaluate(() => window.kernel?.dispose());
  }

  async start(settings, files) {
    const plain = Object.entries(files).map(([name, data]) => [name, typeof data === "string" ? data : [...data]]);
    await this.page.evaluate(
      async ({ script, registry, folder, plain }) => {
        // Each folder of pages has a cache and packages of its own.
        history.pushState({}, "", folder);
        const files = Object.fromEntries(plain.map(([name, data]) => [name, data.map ? new Uint8Array(data) : data]));
        const input = () => window.answers.shift() ?? Promise.reject(new Error("There is no answer"));
        window.kernel = await (await import(script)).createKernel({ files, registry, input });
      },
      { ...settings, folder: `/${randomUUID()}/`, plain },
    );
    return this;
  }

  async run(code, { stdin = [] } = {}) {
    const { status, events } = await this.page.evaluate(
      async ({ code, stdin }) => {
        const events = [];
        window.answers = stdin;
        const note = (event) => {
          events.push(event);
          window.hear?.(event.text ?? "");
        };
        return { status: (await window.kernel.run(code, note)).status, events };
      },
      { code, stdin },
    );
    return new Outcome(
      { status },
      events.map((content) => ({ header: { msg_type: content.output_type }, content })),
    );
  }

  async ask(type, { code, cursor_pos }) {
    const answer = await this.#call(METHODS[type], code, [...code].slice(0, cursor_pos).join("").length);
    if (type !== "complete_request") return { data: answer ?? {}, status: answer };
    const points = (offset) => [...code.slice(0, offset)].length;
    return {
      matches: answer.matches.map(({ text }) => text),
      cursor_start: points(answer.start),
      cursor_end: points(answer.end),
    };
  }

  printed(text) {
    const listen = (wanted) => new Promise((resolve) => (window.hear = (heard) => heard.includes(wanted) && resolve()));
    return this.page.evaluate(listen, text);
  }

  interrupt() {
    return this.#call("interrupt");
  }

  restart() {
    return this.#call("restart");
  }

  #call(...call) {
    return this.page.evaluate(([method, ...args]) => window.kernel[method](...args), call);
  }
}
