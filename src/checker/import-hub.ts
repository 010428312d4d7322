import ts from "typescript";
import { analyse, type CellSetting } from "../cell/analyse.ts";
import { bind, type BoundCell, EMPTY_SCOPE, isAugmentation } from "./bind.ts";

/**
 * One file of a program that imports what many cells do. Those cells then need not be files of the program, so that
 * typing in one makes no new program at each key.
 */
export class ImportHub {
  readonly cell: BoundCell;
  readonly #specifiers: Set<string>;

  constructor(specifiers: string[], setting: CellSetting) {
    this.#specifiers = new Set(specifiers);
    const code = specifiers.map((specifier) => `import {} from ${JSON.stringify(specifier)};`).join("\n");
    this.cell = bind(analyse(code, setting), EMPTY_SCOPE);
  }

  /** Whether a cell can do with the hub's imports. If so, its tree is given what a program would have put there. */
  adopts({ tree, imports, directory, hasJsx }: BoundCell): boolean {
    const needsProgram =
      hasJsx ||
      tree.referencedFiles.length + tree.typeReferenceDirectives.length > 0 ||
      tree.statements.some((statement) => ts.isImportEqualsDeclaration(statement) || isAugmentation(statement));
    const isCovered = imports.every(({ text }) => this.#specifiers.has(text) || text.startsWith("node:"));
    if (needsProgram || !isCovered || directory !== this.cell.directory || tree === this.cell.tree) return false;
    Object.assign(tree, { imports, moduleAugmentations: [], ambientModuleNames: [] });
    return true;
  }
}
