import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { stripVTControlCharacters as plain } from "node:util";

/** The reply to a request, and all that IOPub said of it up to its idle. */
export class Outcome {
  constructor(reply, messages) {
    this.reply = reply;
    this.messages = messages;
  }

  contents(...kinds) {
    return this.messages.filter(({ header }) => kinds.includes(header.msg_type)).map(({ content }) => content);
  }

  stream(name) {
    const chunks = this.contents("stream").filter((content) => content.name === name);
    return plain(chunks.map(({ text }) => text).join(""));
  }

  get kinds() {
    return this.messages.map(({ header }) => header.msg_type).filter((kind) => !/^(status|execute_input)$/.test(kind));
  }

  get bundles() {
    return this.contents("execute_result", "display_data", "update_display_data").map(({ data }) => data);
  }

  get result() {
    return this.contents("execute_result")[0]?.data["text/plain"] ?? null;
  }

  get error() {
    return plain(
      this.contents("error")
        .flatMap(({ ename, evalue, traceback }) => [ename, evalue, ...traceback])
        .join("\n"),
    );
  }

  get text() {
    const shown = this.bundles
      .flatMap(Object.values)
      .map((value) => (typeof value === "string" ? value : JSON.stringify(value)));
    return plain([this.stream("stdout"), this.stream("stderr"), this.error, ...shown].join("\n"));
  }
}

/** Talks to a kernel as a front end does. Subclasses carry the messages: `send`, `interrupt`, `restart`, `close`. */
export class Client extends EventEmitter {
  received = [];

  receive(message) {
    this.received.push(message);
    this.emit("message", message);
  }

  post(type, content, { channel = "shell", parent = {}, buffers = [], metadata = {}, id = randomUUID() } = {}) {
    const header = { msg_id: id, msg_type: type, session: "test", username: "", version: "5.4" };
    void this.send({ channel, header, parent_header: parent, metadata, content, buffers });
  }

  request(type, content = {}, { stdin = [], ...options } = {}) {
    const id = randomUUID();
    const answers = [...stdin];
    const messages = [];
    let reply = type.endsWith("_request") ? undefined : {};
    let isIdle = false;
    return new Promise((resolve) => {
      const listen = (message) => {
        if (message.parent_header.msg_id !== id) return;
        if (message.channel === "stdin" && answers.length > 0) {
          this.post(
            "input_reply",
            { status: "ok", value: answers.shift() },
            { channel: "stdin", parent: message.header },
          );
        } else if (message.channel === "iopub" && !isIdle) {
          messages.push(message);
          isIdle = message.content.execution_state === "idle";
        } else if (message.header.msg_type.endsWith("_reply")) reply = message.content;
        if (!reply || !isIdle) return;
        this.off("message", listen);
        resolve(new Outcome(reply, messages));
      };
      this.on("message", listen);
      this.post(type, content, { ...options, id });
    });
  }

  run(code, { stdin, cell, deleted, record, ...fields } = {}) {
    const content = { code, silent: false, allow_stdin: stdin !== undefined, stop_on_error: false, ...fields };
    const metadata = { cellId: cell, deletedCells: deleted, ...(record !== undefined && { tsnb: record }) };
    return this.request("execute_request", content, { stdin, metadata });
  }

  async ask(type, content) {
    return (await this.request(type, content)).reply;
  }

  /** Puts a question as the editor's extension does. No status follows it. */
  async askEditor(topic, question) {
    const id = randomUUID();
    const reply = this.next(({ parent_header }) => parent_header.msg_id === id);
    this.post("tsnb_editor_request", { topic, question }, { id });
    return (await reply).content;
  }

  /** Resolves once this text is next printed. */
  printed(text) {
    return this.next(({ content }) => content.text?.includes(text));
  }

  /** The next message that fits. */
  next(fits) {
    return new Promise((resolve) => {
      const listen = (message) => {
        if (!fits(message)) return;
        this.off("message", listen);
        resolve(message);
      };
      this.on("message", listen);
    });
  }
}
