import type { CommEvent } from "../../common/outputs.ts";
import { toBytes } from "../display/bytes.ts";
import { DISPLAY, toBundle, toJson } from "../display/mime-bundle.ts";
import { render } from "../display/render.ts";
import { session } from "../session/api-session.ts";
import { clearOutput, display, type DisplayOptions } from "./display.ts";
import { html, md, type Rendered, svg } from "./markup.ts";
import { image } from "./media.ts";

type Tag = (strings: TemplateStringsArray, ...values: unknown[]) => Rendered;

interface Extras {
  metadata?: Record<string, unknown>;
  buffers?: Uint8Array[];
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- A class can only declare a method under a unique symbol.
declare const DISPLAY_KEY: unique symbol;

/** What notebooks written for Deno use to show things. */
export interface DenoJupyter {
  readonly $display: typeof DISPLAY_KEY;
  display(value: unknown, options?: Omit<DisplayOptions, "id">): Promise<void>;
  /** The MIME bundle that a value would show as. */
  format(value: unknown): Promise<Record<string, unknown>>;
  /** Sends a display, an update, a stream, `clear_output` or a comm message. */
  broadcast(type: string, content: Record<string, unknown>, extras?: Extras): Promise<void>;
  /** As in Deno, these three escape nothing. tsnb's own `html`, `md` and `svg` do. */
  html: Tag;
  md: Tag;
  svg: Tag;
  /** Given a path, it returns a promise, which shows like the image. */
  image(source: string | Uint8Array): Rendered | Promise<Rendered>;
}

const COMM_ACTIONS: Record<string, CommEvent["action"]> = {
  comm_open: "open",
  comm_msg: "message",
  comm_close: "close",
};

/** `Deno.jupyter`, and nothing else of Deno. It is no global, or libraries would take the kernel for Deno. */
export const Deno: { readonly jupyter: DenoJupyter } = {
  jupyter: {
    $display: DISPLAY as unknown as typeof DISPLAY_KEY,
    display: async (value, options) => void display(value, options),
    format: async (value) => (await render(value))?.data ?? {},
    broadcast: async (type, content, extras = {}) => broadcast(type, content, extras),
    html: unescaped(html),
    md: unescaped(md),
    svg: unescaped(svg),
    image: (source) => (typeof source === "string" ? readImage(source) : image(source)),
  },
};

function unescaped(make: (text: string) => Rendered): Tag {
  return (strings, ...values) => make(typeof strings === "string" ? strings : String.raw({ raw: strings }, ...values));
}

async function readImage(path: string): Promise<Rendered> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`Cannot read the image ${path} (${response.status})`);
  return image(new Uint8Array(await response.arrayBuffer()));
}

function broadcast(type: string, content: Record<string, unknown>, { metadata = {}, buffers = [] }: Extras): void {
  const { emit } = session();
  const asObject = (value: unknown): Record<string, unknown> => Object(toJson(value ?? {}));
  const action = Object.hasOwn(COMM_ACTIONS, type) ? COMM_ACTIONS[type] : undefined;
  if (type === "display_data" || type === "update_display_data") {
    const { display_id: id } = asObject(content.transient);
    const shown = { data: toBundle(content.data), metadata: asObject(content.metadata) };
    emit({ kind: type === "display_data" ? "display" : "update", id: id === undefined ? id : String(id), ...shown });
  } else if (type === "stream") {
    emit({ kind: "stream", name: content.name === "stderr" ? "stderr" : "stdout", text: String(content.text) });
  } else if (type === "clear_output") {
    clearOutput({ wait: Boolean(content.wait) });
  } else if (action) {
    const comm = {
      id: String(content.comm_id),
      target: String(content.target_name ?? ""),
      data: asObject(content.data),
    };
    emit({
      kind: "comm",
      action,
      ...comm,
      metadata: asObject(metadata),
      buffers: buffers.map((each) => toBytes(each).slice()),
    });
  } else {
    throw new TypeError(
      `broadcast() cannot send "${type}". It sends displays, updates, streams, clear_output and comm messages`,
    );
  }
}
