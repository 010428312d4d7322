import { dirname, resolve } from "pathe";
import type { QuestionOrigin } from "../../common/editor-help.ts";
import { NotebookState } from "../../state/notebook-state.ts";
import { DocumentModel } from "../document/document-model.ts";
import { Layout } from "../document/lay-out.ts";
import type { Editing } from "./draft.ts";
import { EditorService } from "./editor-service.ts";

/** Each has a type checker, which takes tens of megabytes. */
const MAX_KEPT = 3;

/** A console or a file may share a kernel with a notebook. Each gets a document of its own, so that none slows another. */
export class OtherEditors {
  readonly #notebook: Editing;
  /** That of consoles, and one for the files of each folder. The last to be used comes last. */
  readonly #services = new Map<string, EditorService>();

  constructor(notebook: Editing) {
    this.#notebook = notebook;
  }

  serviceFor(origin: QuestionOrigin): EditorService {
    const folder = origin.kind === "file" ? dirname(resolve(this.#notebook.platform.directory, origin.path)) : "";
    const service = this.#services.get(folder) ?? (folder ? this.#forFiles(folder) : this.#forConsoles());
    this.#services.delete(folder);
    this.#services.set(folder, service);
    for (const old of [...this.#services.keys()].slice(0, -MAX_KEPT)) this.#services.delete(old);
    return service;
  }

  #forConsoles(): EditorService {
    const notebook = this.#notebook;
    return new EditorService(notebook, new DocumentModel(notebook, new Layout(notebook)), { isConsole: true });
  }

  /** A module sees nothing that has run, and must import all that it uses. */
  #forFiles(folder: string): EditorService {
    const { platform, compiler } = this.#notebook;
    const apart = { platform, compiler, state: new NotebookState(folder) };
    const document = new DocumentModel(apart, new Layout(apart));
    document.workspace.implicit.turnOff();
    return new EditorService(apart, document);
  }
}
