import { relative } from "pathe";
import ts from "typescript";
import { isCellFile } from "../../cell/analyse.ts";
import { nameNodeOf } from "../../cell/declarations.ts";
import { resultStatement } from "../../cell/syntax.ts";
import { bindingFor } from "../../checker/bind.ts";
import { nameAt } from "../../checker/inspection.ts";
import { behindAlias } from "../../checker/aliases.ts";
import { programOf } from "../../checker/language-service.ts";
import { LIBRARY_ROOT } from "../../checker/library.ts";
import type { AnswerOn, FilePlace } from "../../common/editor-help.ts";
import { positionAt } from "../errors/excerpt.ts";
import { type Draft, type Editing, examineDraft } from "./draft.ts";
import type { DocumentModel } from "../document/document-model.ts";

/** Where the name at the cursor is declared. An imported name leads to its import, and to a local module's `file`. */
export async function findDefinition(
  { platform }: Editing,
  document: DocumentModel,
  draft: Draft,
): Promise<AnswerOn<"definition">> {
  const found = await examineDraft(draft, (service, tree, offset, cell) => {
    const name = nameAt(tree, offset) ?? cell.imports.find((each) => each.getStart() <= offset && offset <= each.end);
    const original = name && declarationOf(programOf(service).getTypeChecker(), name);
    const reference = cell.references.find((each) => each.node === name);
    const binding = reference && bindingFor(cell, reference);
    if (binding?.resultOf) return [resultStatement(binding.resultOf.tree)];
    return [binding && !binding.implies ? nameNodeOf(binding) : original, original];
  });
  const [node, original] = found ?? [];
  if (!node) return undefined;

  const file = original && placeInOwnFile(original, platform.directory);
  return { ...placeOf(node, document, draft.directory), ...(file && { file }) };
}

function declarationOf(types: ts.TypeChecker, name: ts.Node): ts.Node | undefined {
  const { parent } = name;
  let symbol = types.getSymbolAtLocation(name);
  if (ts.isShorthandPropertyAssignment(parent)) symbol = types.getShorthandAssignmentValueSymbol(parent) ?? symbol;
  if (ts.isPropertyAssignment(parent) && parent.name === name && ts.isIdentifier(name)) {
    symbol = types.getContextualType(parent.parent)?.getProperty(name.text) ?? symbol;
  }
  const [declaration] = (symbol && behindAlias(types, symbol))?.declarations ?? [];
  return declaration && (ts.getNameOfDeclaration(declaration) ?? declaration);
}

function placeOf(node: ts.Node, document: DocumentModel, directory: string): NonNullable<AnswerOn<"definition">> {
  const tree = node.getSourceFile();
  const owner = document.find(tree);
  if (owner) return { cell: owner.id, offset: owner.code.code.toOriginal(node.getStart()) };
  if (isCellFile(tree)) return { elsewhere: "a cell that has changed or is gone" };
  const file = tree.fileName.replace(`${LIBRARY_ROOT}/`, "").split("/node_modules/").at(-1) ?? "";
  return {
    elsewhere: `${file === tree.fileName ? relative(directory, file) : file}:${positionAt(tree.text, node.getStart()).line}`,
  };
}

function placeInOwnFile(node: ts.Node, folder: string): FilePlace | undefined {
  const { fileName, text } = node.getSourceFile();
  if (isCellFile({ fileName }) || fileName.startsWith(LIBRARY_ROOT) || fileName.includes("/node_modules/")) {
    return undefined;
  }
  return { path: relative(folder, fileName), ...positionAt(text, ts.isSourceFile(node) ? 0 : node.getStart()) };
}
