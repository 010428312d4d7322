import type { WidgetPosition, WidgetRead } from "../../common/contract.ts";
import { type History, recordOutside } from "../../stale/history.ts";
import { type Key, widgetKey } from "../../stale/keys.ts";
import { lastEntry } from "../../stale/ledger.ts";

/** A slider that is being dragged moves more often than this. */
const REST_MS = 60;

/** The version of every position that no cell has seen. */
const NEVER_READ = -1;

/** Knows where the widgets stand, and tells the history of those that cells have read. */
export class WidgetPositions {
  readonly #history: History;
  readonly #onRest: () => void;
  readonly #positions = new Map<string, string>();
  /** The version of each position that a cell has seen. */
  readonly #read = new Map<Key, { id: string; versions: Map<string, number> }>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `onRest` is called when a widget that cells have read has moved, and come to rest. */
  constructor(history: History, onRest: () => void) {
    this.#history = history;
    this.#onRest = onRest;
  }

  noteMove({ id, position }: WidgetPosition): void {
    if (this.#positions.get(id) === position) return;
    this.#positions.set(id, position);
    if (![...this.#read.values()].some((widget) => widget.id === id)) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.#onRest, REST_MS);
  }

  /** For a run that is about to be recorded. The widget may have moved on since the run read it. */
  noteRead({ id, name, position }: WidgetRead): Key {
    const key = widgetKey(id, name);
    const widget = this.#read.get(key) ?? { id, versions: new Map<string, number>() };
    this.#read.set(key, widget);
    if (!widget.versions.has(position)) widget.versions.set(position, ++this.#history.versions);
    this.#enter(key, widget.versions.get(position) as number);
    return key;
  }

  /** Moves are only entered when somebody asks, or a drag would fill the history. */
  refresh(): void {
    for (const [key, { id, versions }] of this.#read) {
      this.#enter(key, versions.get(this.#positions.get(id) ?? "") ?? NEVER_READ);
    }
  }

  dispose(): void {
    clearTimeout(this.#timer);
  }

  #enter(key: Key, version: number): void {
    if (lastEntry(this.#history.ledger, key)?.version !== version) {
      recordOutside(this.#history, key, "changed", version);
    }
  }
}
