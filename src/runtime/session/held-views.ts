import { messageOf } from "../../common/errors.ts";
import { randomId } from "../../common/id.ts";
import type { ViewQuestion, ViewReply, ViewRequest } from "../../common/views.ts";

/** The kernel's half of a table or a tree. */
export interface HeldView {
  /** About how many values it keeps alive. */
  size: number;
  answer(question: ViewQuestion): unknown;
  release?(): void;
}

/** In values. A loop or an `interact` may show tables for ever, so it pushes out its own before those of other cells. */
const BUDGET = { run: 20_000_000, all: 60_000_000, least: 40_000 };

interface Holding {
  run: number;
  view: HeldView;
}

/** The values behind the tables and trees that are showing. */
export class HeldViews {
  /** The one that has been out of use for longest comes first. */
  readonly #byId = new Map<string, Holding>();
  readonly #sizeByRun = new Map<number, number>();
  #size = 0;

  /** Gives the id to ask by. `onReplaced` is that of the run. */
  hold(view: HeldView, run: number, onReplaced: (release: () => void) => void): string {
    if (!this.#sizeByRun.has(run)) onReplaced(() => this.#releaseRun(run));
    this.#count({ run, view }, 1);
    this.#releaseWhile(
      () => (this.#sizeByRun.get(run) ?? 0) > BUDGET.run,
      (held) => held.run === run,
    );
    // Letting go of a small one frees little, so the large ones go first.
    this.#releaseWhile(
      () => this.#size > BUDGET.all,
      (held) => held.view.size > BUDGET.least,
    );
    this.#releaseWhile(
      () => this.#size > BUDGET.all,
      () => true,
    );
    const id = randomId();
    this.#byId.set(id, { run, view });
    return id;
  }

  async answer({ id, question }: ViewRequest): Promise<ViewReply> {
    const held = this.#byId.get(id);
    if (!held) return {};
    this.#byId.delete(id);
    this.#byId.set(id, held);
    try {
      const answer = question.topic === "check" || (await held.view.answer(question));
      return this.#byId.has(id) ? { answer } : {};
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }

  #count({ run, view }: Holding, sign: number): void {
    const size = sign * Math.min(Math.max(view.size, BUDGET.least), BUDGET.run);
    this.#size += size;
    this.#sizeByRun.set(run, (this.#sizeByRun.get(run) ?? 0) + size);
  }

  #releaseWhile(isNeeded: () => boolean, mayGo: (held: Holding) => boolean): void {
    for (const [id, held] of this.#byId) {
      if (!isNeeded()) return;
      if (!mayGo(held)) continue;
      this.#byId.delete(id);
      this.#count(held, -1);
      held.view.release?.();
    }
  }

  #releaseRun(run: number): void {
    this.#releaseWhile(
      () => true,
      (held) => held.run === run,
    );
    this.#sizeByRun.delete(run);
  }
}
