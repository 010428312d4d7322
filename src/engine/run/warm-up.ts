import { emitCell } from "../../emit/emit-cell.ts";
import { analyse } from "../../cell/analyse.ts";
import { bind, EMPTY_SCOPE } from "../../checker/bind.ts";
import { typeProblems } from "../../checker/problems.ts";
import type { Compiler } from "../compiler/compiler.ts";

/** Touches the parts of the compiler that most cells need. */
const SAMPLE = `interface Item<T> { name: string; value?: T }
class Shelf { items: Item<number>[] = []; add(item: Item<number>): this { this.items.push(item); return this } }
function total(shelf: Shelf): number { let sum = 0; for (const { value = 0 } of shelf.items) sum += value; return sum }
const names = await Promise.resolve(new Shelf().add({ name: "a" }).items.map((item) => \`\${item.name}!\`));
total(new Shelf()) + names.length`;

/** Compiles a cell that is never run, so that the first real one finds the library read and the compiler ready. */
export async function warmUp({ checker, settings }: Compiler, directory: string): Promise<void> {
  await settings.refresh();
  const { options } = settings;
  const cell = bind(analyse(SAMPLE, { directory, options }), EMPTY_SCOPE);
  await checker.examine(cell, typeProblems);
  emitCell(cell, {});
}
