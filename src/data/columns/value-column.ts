import type { Cell } from "../layout/sheet.ts";
import { isGap } from "./gaps.ts";
import { MergedType } from "./merged-type.ts";
import { type Column, packValues } from "./pack.ts";

/** A workbook's column. Its cells keep the types that they were saved with, so the text `0042` stays text. */
export class ValueColumn {
  isEmpty = true;
  readonly #name: string;
  readonly #batches: Cell[][] = [];
  #hasText = false;
  #hasOthers = false;

  constructor(name: string) {
    this.#name = name;
  }

  add(cells: Cell[]): void {
    this.#batches.push(cells);
    this.isEmpty &&= cells.every((cell) => cell === "");
    this.#hasText ||= cells.some((cell) => typeof cell === "string" && !isGap(cell));
    this.#hasOthers ||= cells.some((cell) => typeof cell !== "string");
  }

  finish(): Column {
    const type = new MergedType();
    const isText = this.#hasText || !this.#hasOthers;
    const batches = this.#batches.map((cells) => {
      const values = cells.map((cell) => ((isText ? cell === "" : typeof cell === "string") ? null : cell));
      for (const value of values) type.add(value);
      return packValues(values);
    });
    // As for an empty column of a text file.
    if (this.isEmpty) type.add("");
    return { name: this.#name, type: type.spell(), batches };
  }
}
