import type { RunInfo } from "../../common/contract.ts";

/** What cells hold on to for as long as their outputs show, such as the comms of widgets. */
export class Leftovers {
  readonly #byPlace = new Map<string | undefined, { run: number; release(): void }[]>();

  add({ id, replaces }: RunInfo, release: () => void): void {
    const place = replaces?.[0];
    if (!this.#byPlace.get(place)?.push({ run: id, release })) this.#byPlace.set(place, [{ run: id, release }]);
  }

  /** Lets go of what was left by the runs that this one replaces. */
  release({ id, replaces }: RunInfo): void {
    if (this.#byPlace.size === 0) return;
    for (const place of replaces ?? []) {
      const held = this.#byPlace.get(place) ?? [];
      // A cell with `%%` runs two scripts, and the second must not release what the first has made.
      if (held[0]?.run === id) continue;
      this.#byPlace.delete(place);
      for (const { release } of held) release();
    }
  }
}
