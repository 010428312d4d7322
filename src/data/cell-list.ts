/** Joining this many at a time lets each cell's own string die young, which spares the garbage collector most work. */
const BATCH = 1024;

/** The text of a column's cells. */
export class CellList {
  length = 0;
  #ends = new Uint32Array(BATCH);
  #size = 0;
  #text = "";
  #batch: string[] = [];

  add(cell: string): void {
    if (this.length === this.#ends.length) {
      const ends = new Uint32Array(this.length * 2);
      ends.set(this.#ends);
      this.#ends = ends;
    }
    this.#ends[this.length++] = this.#size += cell.length;
    if (this.#batch.push(cell) === BATCH) this.#flush();
  }

  at(row: number): string {
    if (this.#batch.length > 0) this.#flush();
    return this.#text.slice(row && this.#ends[row - 1], this.#ends[row]);
  }

  holds(character: string): boolean {
    this.#flush();
    return this.#text.includes(character);
  }

  find(test: (cell: string, row: number) => boolean): number {
    for (let row = 0; row < this.length; row++) if (test(this.at(row), row)) return row;
    return -1;
  }

  pack(): { text: string; ends: Uint32Array; hasGaps: boolean } {
    this.#flush();
    const ends = this.#ends.slice(0, this.length);
    return { text: this.#text, ends, hasGaps: ends.some((end, row) => end === (row && ends[row - 1])) };
  }

  #flush(): void {
    this.#text += this.#batch.join("");
    this.#batch = [];
  }
}
