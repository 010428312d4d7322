import type { Backend, StartBackend } from "../../client/connection.ts";
import type { MimeBundle } from "../../common/outputs.ts";
import { isSelectable, type LiveOutput } from "../../common/published.ts";
import { createQueue } from "../../common/queue.ts";
import { type AskKernel, VIEW_TYPE } from "../../common/views.ts";
import { WIDGET_VIEW, type WidgetState } from "../../common/widget-protocol.ts";
import type { Content, Message } from "../../protocol/messages.ts";

interface SavedId {
  wake(): Promise<void>;
  /** What the kernel calls it, once its cell has run here. */
  live?: string | undefined;
  /** How many of the reader's changes have not yet been sent. */
  waiting: number;
  inTurn: ReturnType<typeof createQueue>;
}

/**
 * Widgets, tables and displays keep the ids that they had when the page was made, and this translates. So a slider stays
 * in the reader's hand while the kernel loads and makes its own.
 */
export class SavedIds {
  readonly #saved = new Map<string, SavedId>();
  readonly #savedByLive = new Map<string, string>();
  /** What each Output widget shows, as that of `interact` does. */
  readonly #drawings = new Map<string, { data: MimeBundle }[]>();
  readonly #pairingListeners: (() => void)[] = [];

  noteState(id: string, { outputs }: WidgetState): void {
    if (Array.isArray(outputs) && outputs.every((output) => Object(output).data)) this.#drawings.set(id, outputs);
  }

  /** `wake` runs the cells behind a widget or a table, and resolves once they are paired. */
  add(outputs: LiveOutput[], wake: (isInput: boolean) => Promise<void>): void {
    const { widgets, views, displays } = this.#idsIn(outputs);
    const isInput = widgets.length > 0 || outputs.some(({ shown }) => isSelectable(shown?.data));
    for (const id of [...widgets, ...views, ...displays]) {
      if (!this.#saved.has(id)) this.#saved.set(id, { wake: () => wake(isInput), waiting: 0, inTurn: createQueue() });
    }
  }

  /** Takes a cell's outputs as they were saved, and as it has just made them again. */
  pair(saved: LiveOutput[], live: LiveOutput[]): void {
    const [olds, news] = [this.#idsIn(saved), this.#idsIn(live)];
    for (const kind of ["widgets", "views", "displays"] as const) {
      for (const [index, old] of olds[kind].entries()) {
        const [entry, id] = [this.#saved.get(old), news[kind][index]];
        // A widget that two cells show has come translated the second time.
        if (!entry || id === undefined || id === old) continue;
        entry.live = id;
        this.#savedByLive.set(id, old);
      }
    }
    for (const listener of this.#pairingListeners.splice(0)) listener();
  }

  translating(start: StartBackend): StartBackend {
    return async (receive) => {
      const backend = await start((message) => {
        const content = this.#forPage(message.content);
        if (content) receive({ ...message, content });
      });
      return { ...backend, send: (message) => this.#send(backend, message) };
    };
  }

  /** A table asks `check` and `watch` as it is drawn. Unlike the reader's own questions, those start no kernel. */
  asking(ask: AskKernel): AskKernel {
    return async ({ id, question }) => {
      const entry = this.#saved.get(id);
      if (!entry) return ask({ id, question });
      if (question.topic === "check" && !entry.live) return { answer: true };
      if (question.topic !== "watch") await entry.wake();
      while (question.topic === "watch" && !entry.live) {
        await new Promise<void>((go) => this.#pairingListeners.push(go));
      }
      return ask({ id: entry.live ?? id, question });
    };
  }

  #send(backend: Backend, message: Message): void {
    const entry = this.#saved.get(String(message.content.comm_id));
    if (!entry) return backend.send(message);
    entry.waiting++;
    void entry.inTurn(async () => {
      await entry.wake();
      entry.waiting--;
      if (entry.live) backend.send({ ...message, content: { ...message.content, comm_id: entry.live } });
    });
  }

  /** Nothing for a message that the page is not to see. */
  #forPage(content: Content): Content | undefined {
    const savedOf = (id: unknown): string | undefined => this.#savedByLive.get(String(id));
    const data = Object(content.data) as Content;
    if (typeof content.comm_id === "string") {
      const id = savedOf(content.comm_id) ?? content.comm_id;
      this.noteState(id, Object(data.state));
      // The reader has moved the widget since, so this older value would make it jump back.
      return data.method === "update" && this.#saved.get(id)?.waiting ? undefined : { ...content, comm_id: id };
    }
    const [widget, display] = [
      savedOf(Object(data[WIDGET_VIEW]).model_id),
      savedOf(Object(content.transient).display_id),
    ];
    return {
      ...content,
      ...(widget && { data: { ...data, [WIDGET_VIEW]: { model_id: widget } } }),
      ...(display && { transient: { display_id: display } }),
    };
  }

  #idsIn(outputs: LiveOutput[]): Record<"widgets" | "views" | "displays", string[]> {
    const withDrawings = (data: MimeBundle): MimeBundle[] => [
      data,
      ...(this.#drawings.get(Object(data[WIDGET_VIEW]).model_id) ?? []).flatMap((inner) => withDrawings(inner.data)),
    ];
    const bundles = outputs.flatMap(({ shown }) => (shown ? withDrawings(shown.data) : []));
    return {
      widgets: bundles.flatMap((data) => Object(data[WIDGET_VIEW]).model_id ?? []),
      views: bundles.flatMap((data) => Object(data[VIEW_TYPE]).id ?? []),
      displays: outputs.flatMap(({ displayId }) => displayId ?? []),
    };
  }
}
