import { analyse, type Cell } from "../../cell/analyse.ts";
import { isAugmentation } from "../../checker/bind.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import { sectionsOf } from "../pipeline/read-cell.ts";
import type { LaidCell, Sketch } from "./lay-out.ts";

/** The names in a cell, before any is tied to a declaration. */
interface CellNames {
  declares: string[];
  /** Every word of it, which takes in `!done`, though that looks like a command, and a pragma's JSX factory. */
  mentions: Set<string>;
  usesResult: boolean;
  /** Whether it counts for cells that mention none of its names, as by `declare global`. */
  isAmbient: boolean;
}

/** Where an answer depends on one cell alone: that cell, and the names that it may be offered besides. */
export interface Focus {
  cell: string;
  offers?: ((name: string) => boolean) | undefined;
}

const WORD = /[\p{ID_Continue}$\u200c\u200d]+/gu;

/** Finds which cells declare and mention which names, ahead of a walk down the document. */
export class NameIndex {
  readonly #names = new WeakMap<Sketch, CellNames>();
  /** Trees that were parsed for their names, and that the walk can bind in place of parsing them again. */
  readonly #unbound = new WeakMap<Sketch, Cell>();
  #declarers = new Map<string, LaidCell[]>();
  #cells: LaidCell[] = [];

  async update(cells: LaidCell[], pause: () => Promise<void> | undefined): Promise<void> {
    for (const cell of cells.filter(({ sketch }) => !this.#names.has(sketch))) {
      await pause();
      this.#read(cell);
    }
    this.#cells = cells;
    this.#declarers = new Map();
    for (const cell of cells) {
      for (const name of this.#namesIn(cell).declares) {
        const others = this.#declarers.get(name);
        if (others) others.push(cell);
        else this.#declarers.set(name, [cell]);
      }
    }
  }

  isDeclared(name: string): boolean {
    return this.#declarers.has(name);
  }

  declaredTwice(): Set<string> {
    return new Set([...this.#declarers].filter(([, cells]) => cells.length > 1).map(([name]) => name));
  }

  /** The ids of the cells that could have a say in an answer, or nothing if all could. */
  cellsBehind({ cell: id, offers }: Focus): Set<string> | undefined {
    const found = new Set(this.#cells.filter((cell) => cell.id === id || this.#namesIn(cell).isAmbient));
    const wanted = new Set<string>();
    const want = (name: string): void => {
      if (wanted.has(name)) return;
      wanted.add(name);
      for (const cell of this.#declarers.get(name) ?? []) found.add(cell);
    };
    if (offers) [...this.#declarers.keys()].filter(offers).forEach(want);
    for (const cell of found) {
      const { mentions, usesResult } = this.#namesIn(cell);
      if (usesResult || cell.surroundings.options.jsx) return undefined;
      mentions.forEach(want);
    }
    return new Set([...found].map((cell) => cell.id));
  }

  /** Code of a cell, ready to be bound. */
  analyse({ sketch, surroundings }: LaidCell, text: string): Cell {
    const { directory, options } = surroundings;
    const parsed = this.#unbound.get(sketch);
    this.#unbound.delete(sketch);
    const fits = parsed?.text === text && parsed.directory === directory && parsed.options === options;
    return fits ? parsed : analyse(text, surroundings);
  }

  #namesIn({ sketch }: LaidCell): CellNames {
    return this.#names.get(sketch) as CellNames;
  }

  #read({ sketch, surroundings, text }: LaidCell): void {
    const sections = sectionsOf(sketch.parts).map((section) => analyse(section.text, surroundings));
    const [first] = sections as [Cell];
    const declares = [...first.declares.keys()];
    // As the parser has them, where the text says `\u0061`.
    const referenced = sections.flatMap(({ references }) => references.map(({ name }) => name));
    const mentions = new Set([...(text.match(WORD) ?? []), ...declares, ...referenced]);
    this.#unbound.set(sketch, first);
    const [usesResult, isAmbient] = [referenced.includes(RESULT_NAME), first.tree.statements.some(isAugmentation)];
    this.#names.set(sketch, { declares, mentions, usesResult, isAmbient });
  }
}
