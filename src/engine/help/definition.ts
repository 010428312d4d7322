import { relative } from "pathe";
import ts from "typescript";
import { nameNodeOf } from "../../cell/declarations.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { bindingFor } from "../../checker/bind.ts";
import { nameAt } from "../../checker/inspection.ts";
import { behindAlias } from "../../checker/aliases.ts";
import { programOf } from "../../checker/language-service.ts";
import { LIBRARY_ROOT } from "../../checker/library.ts";
import type { AnswerOn } from "../../common/editor-help.ts";
import { positionAt } from "../errors/excerpt.ts";
import { type Draft, examineDraft } from "./draft.ts";
import type { DocumentModel } from "../document/document-model.ts";

/** Where the name at the cursor is declared. An imported name leads to its import. */
export async function findDefinition(document: DocumentModel, draft: Draft): Promise<AnswerOn<"definition">> {
  const node = await examineDraft(draft, (service, tree, offset, cell) => {
    const name = nameAt(tree, offset);
    const reference = cell.references.find((each) => each.node === name);
    const binding = reference && bindingFor(cell, reference);
    if (binding?.resultOf) return resultStatement(binding.resultOf.tree);
    if (binding && !binding.implies) return nameNodeOf(binding);

    const types = programOf(service).getTypeChecker();
    const contextual =
      name && ts.isPropertyAssignment(name.parent) && ts.isIdentifier(name)
        ? types.getContextualType(name.parent.parent)?.getProperty(name.text)
        : undefined;
    const symbol = contextual ?? (name && types.getSymbolAtLocation(name));
    const [declaration] = (symbol && behindAlias(types, symbol))?.declarations ?? [];
    return declaration && (ts.getNameOfDeclaration(declaration) ?? declaration);
  });
  if (!node) return undefined;

  const tree = node.getSourceFile();
  const owner = document.find(tree);
  if (owner) return { cell: owner.id, offset: owner.code.code.toOriginal(node.getStart()) };
  if (/\/tsnb-cell-\d+\.tsx?$/.test(tree.fileName)) return { elsewhere: "a cell that has changed or is gone" };
  const file = tree.fileName.replace(`${LIBRARY_ROOT}/`, "").split("/node_modules/").at(-1) ?? "";
  return {
    elsewhere: `${file === tree.fileName ? relative(draft.directory, file) : file}:${positionAt(tree.text, node.getStart()).line}`,
  };
}
