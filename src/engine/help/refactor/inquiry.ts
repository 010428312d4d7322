import type ts from "typescript";
import type { BoundCell } from "../../../checker/bind.ts";
import { programOf } from "../../../checker/language-service.ts";
import type { Place } from "../../../common/editor-help.ts";
import type { Platform } from "../../../common/platform.ts";
import type { Section } from "../../../state/model.ts";
import type { DocumentModel, ReadCell } from "../../document/document-model.ts";
import type { Draft } from "../draft.ts";

/** What one question is answered with. */
export interface Inquiry {
  document: DocumentModel;
  platform: Platform;
  pause(): Promise<void> | undefined;
  draft(place: Place): Promise<Draft>;
}

/** Asks the checker about a section of a cell, as it is written. */
export async function examineSection<T>(
  { document, pause }: Inquiry,
  { stage, pipeline }: ReadCell,
  { role, written }: Section,
  question: (types: ts.TypeChecker, code: BoundCell) => T,
): Promise<T> {
  await pause();
  document.workspace.enter(stage);
  return pipeline
    .checkerFor(role)
    .examine(written, (service) => question(programOf(service).getTypeChecker(), written));
}
