import type ts from "typescript";
import type { Declared } from "../../../cell/declarations.ts";
import { walk } from "../../../cell/syntax.ts";
import type { Binding, BoundCell } from "../../../checker/bind.ts";
import type { ReadCell } from "../../document/document-model.ts";
import { isName } from "./name-roles.ts";

/** Leads from the trees that the checker knows back to the notebook's cells. */
export class CellTrees {
  readonly #owners = new Map<ts.SourceFile, { cell: string; code: BoundCell }>();
  /** Declarations that were checked again after a name that they use was declared anew. */
  readonly #copies = new Map<ts.SourceFile, Binding>();

  constructor(cells: ReadCell[]) {
    const reached = new Set<BoundCell>();
    for (const { id, sections } of cells) {
      for (const code of sections.flatMap(({ cell, written }) => [cell, written])) {
        this.#owners.set(code.tree, { cell: id, code });
        reached.add(code);
      }
    }
    for (const { sees } of reached) {
      for (const binding of [...sees.values()].flatMap(({ value, type }) => [value, type])) {
        if (!binding?.revises) continue;
        this.#copies.set(binding.cell.tree, binding);
        reached.add(binding.cell);
      }
    }
  }

  /** Where the name of a declaration is written, if in a cell. */
  placeOf(name: ts.Node): { cell: string; offset: number } | undefined {
    const tree = name.getSourceFile();
    const copy = this.#copies.get(tree);
    const copied = copy?.cell.declares.get(copy.name);
    if (copied && copy?.revises && isName(name)) {
      const original = spellings(copy.revises, name.text)[spellings(copied, name.text).indexOf(name)];
      return original && this.placeOf(original);
    }
    const owner = this.#owners.get(tree);
    return owner && { cell: owner.cell, offset: owner.code.code.toOriginal(name.getStart()) };
  }
}

/** Where a declaration gives this name to something, in order. Two copies of it have as many. */
export function spellings({ nodes, additions }: Declared, text: string): ts.Node[] {
  const found: ts.Node[] = [];
  for (const root of [...nodes, ...additions]) {
    walk(root, (node) => {
      if (isName(node) && node.text === text && (node.parent as ts.NamedDeclaration).name === node) found.push(node);
    });
  }
  return found;
}
