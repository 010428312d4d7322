import type ts from "typescript";
import { analyse, referencesIn } from "../cell/analyse.ts";
import { isMutable, isVariable } from "../cell/declarations.ts";
import { SUFFIX } from "../common/compiled-code.ts";
import { bind, type Binding, bindingFor, type BoundCell, bringInAgain, EMPTY_SCOPE } from "./bind.ts";
import type { Problem } from "./problems.ts";

/** What the compiler cannot find has a type that raises no error, where `any` would for `f<number>()`. */
export const UNKNOWN_NAME = `Unknown${SUFFIX}`;

/** The only problem of a cell whose check ran over its budget. It has no code, as it is not the compiler's. */
export const TOO_SLOW: Problem = {
  code: 0,
  message: "The types here take too long to work out, so this code is not checked, and what it declares is `any`.",
  start: 0,
  end: 0,
};

const MAX_REMEMBERED = 50;

const standIns = new WeakMap<ts.Symbol, ts.Symbol>();

/** The cells that a checker gave up on. Their names get other symbols, so that cells which use them are not slow too. */
export class UncheckedCells {
  /** By text, what each rested on. A cell is bound anew for many reasons, and each try would cost a whole budget. */
  readonly #bases = new Map<string, string>();
  readonly #ambientText: () => string;

  constructor(ambientText: () => string) {
    this.#ambientText = ambientText;
  }

  add(cell: BoundCell): void {
    this.#bases.set(cell.text, this.#ambientText() + basisOf(cell));
    if (this.#bases.size > MAX_REMEMBERED) this.#bases.delete(this.#bases.keys().next().value as string);
    giveUpOn(cell);
  }

  /** Whether the cell is one of them, or just like one, which makes it one. */
  covers(cell: BoundCell): boolean {
    const basis = cell.isUnchecked ? undefined : this.#bases.get(cell.text);
    if (basis !== undefined && basis === this.#ambientText() + basisOf(cell)) giveUpOn(cell);
    return cell.isUnchecked;
  }

  forget(): void {
    this.#bases.clear();
  }
}

/** For a cell that was bound before one that it uses was given up on. */
export function takeStandIns(cell: BoundCell): void {
  for (const [name, { value, type }] of cell.sees) {
    if (!value?.cell.isUnchecked && !type?.cell.isUnchecked) continue;
    for (const binding of [value, type]) if (binding) binding.symbol = standIns.get(binding.symbol) ?? binding.symbol;
    bringInAgain(cell, name);
  }
}

function giveUpOn(cell: BoundCell): void {
  cell.isUnchecked = true;
  const own = [...cell.bindings.values()].filter(({ kind }) => kind !== "import");
  const { bindings } = bind(analyse(own.map(declareUnknown).join("\n"), cell), EMPTY_SCOPE);
  for (const binding of own) {
    const symbol = bindings.get(binding.name)?.symbol ?? binding.symbol;
    standIns.set(binding.symbol, symbol);
    binding.symbol = symbol;
  }
}

/** An alias of nothing serves as a value, as a namespace, and as a type with any arguments. */
function declareUnknown(binding: Binding): string {
  const { name, spaces } = binding;
  if (!isVariable(binding)) return `import ${name} = ${UNKNOWN_NAME}.member;`;
  const variable = `${isMutable(binding) ? "let" : "const"} ${name}: ${UNKNOWN_NAME} = null!;`;
  return spaces.includes("type") ? `${variable} type ${name} = ${UNKNOWN_NAME};` : variable;
}

/** The text of the notebook's declarations that a cell uses, however indirectly. */
function basisOf(cell: BoundCell): string {
  const used = new Set(cell.references.map((reference) => bindingFor(cell, reference)));
  const texts = [];
  for (const binding of used) {
    if (!binding || binding.cell === cell || binding.implies || binding.resultOf) continue;
    const declared = binding.revises ?? binding;
    texts.push(...declared.nodes.map((node) => node.getText()));
    for (const reference of referencesIn(declared.cell, declared)) used.add(bindingFor(declared.cell, reference));
  }
  return texts.join("\n");
}
