import ts from "typescript";
import { analyse } from "../cell/analyse.ts";
import { ambientRemainder } from "./ambient-remainder.ts";
import { bind, type BoundCell, meaningsIn } from "./bind.ts";

/**
 * The cells that count for all others, by a `declare global`, a `declare module` or an `import "name"`. What a later
 * one declares again replaces the earlier declaration, and the rest of the earlier cell goes on counting.
 */
export class AmbientCells {
  /** Oldest first. */
  #kept: BoundCell[] = [];
  /** After a crash, an old cell runs again for its functions. That must not make it the newest. */
  #seen = new WeakSet<BoundCell>();
  #carriersOfKept: BoundCell[] | undefined;
  readonly #copies = new WeakMap<BoundCell, BoundCell>();

  get size(): number {
    return this.#kept.length;
  }

  get text(): string {
    return this.#kept.map(({ text }) => text).join("\n");
  }

  keep(cell: BoundCell): void {
    if (!cell.isAmbient || this.#seen.has(cell)) return;
    this.#seen.add(cell);
    const cells = [...this.#kept, cell];
    this.#kept = cells.filter((each, index) => ambientRemainder(each, cells.slice(index + 1)) !== "");
    this.#carriersOfKept = undefined;
  }

  clear(): void {
    this.#kept = [];
    this.#seen = new WeakSet();
    this.#carriersOfKept = undefined;
  }

  /**
   * The files whose ambient declarations count while `cell` is checked. `needed` are the roots that it rests on, oldest
   * first, with itself if it is one.
   */
  carriers(cell: BoundCell, needed: BoundCell[]): BoundCell[] {
    const own = cell.isAmbient && needed.includes(cell) ? [cell] : [];
    const kept = this.#kept.filter((each) => !own.includes(each));
    const others = needed.filter((each) => each.isAmbient && each !== cell && !kept.includes(each));
    if (own.length + others.length === 0) return (this.#carriersOfKept ??= this.#carriersOf(kept));
    // The part of a cell above its `%%` is not kept yet while the part below is checked, but is newer than all that
    // are.
    const isNewer = ({ id }: BoundCell): boolean => kept.every((each) => each.id < id);
    return this.#carriersOf([...others.filter((each) => !isNewer(each)), ...kept, ...others.filter(isNewer), ...own]);
  }

  /** Whether a program that was made with `present` has the right ones. */
  areCarriers(present: BoundCell[], cell: BoundCell, needed: BoundCell[]): boolean {
    const wanted = this.carriers(cell, needed);
    return wanted.length === present.length && wanted.every((each) => present.includes(each));
  }

  #carriersOf(cells: BoundCell[]): BoundCell[] {
    return cells.flatMap((cell, index) => {
      const remainder = ambientRemainder(cell, cells.slice(index + 1));
      if (remainder === undefined) return [cell];
      return remainder === "" ? [] : [this.#copyOf(cell, remainder)];
    });
  }

  /** Its names mean what they do in the original, so that a class of that cell stays the same class. */
  #copyOf(cell: BoundCell, text: string): BoundCell {
    const known = this.#copies.get(cell);
    if (known?.text === text) return known;
    const copy = bind(analyse(text, cell), { lookup: (name) => meaningsIn(cell, name) });
    this.#copies.set(cell, copy);
    return copy;
  }
}

/**
 * Makes a program in which only the `carriers` add to other scopes. A replaced cell may be a root all the same, for a
 * variable that it also declares. Programs share trees, so these are put back afterwards.
 */
export function withOnlyCarriers<T>(roots: BoundCell[], carriers: BoundCell[], makeProgram: () => T): T {
  const muted = roots.filter((root) => !carriers.includes(root) && root.isAmbient);
  const restorers = muted.map(({ tree }) => mute(tree));
  try {
    return makeProgram();
  } finally {
    for (const restore of restorers) restore();
  }
}

/**
 * Hides a file's `declare global` and `declare module` blocks from the compiler, until the returned function is called.
 * The first program that has the file fills the list in, so a value that is set meanwhile is kept.
 */
function mute(tree: ts.SourceFile): () => void {
  const key = "moduleAugmentations";
  let value: unknown = Reflect.get(tree, key);
  Object.defineProperty(tree, key, { configurable: true, get: () => [], set: (given) => (value = given) });
  return () => Object.defineProperty(tree, key, { value, writable: true });
}
