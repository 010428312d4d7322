import { analyse } from "../../cell/analyse.ts";
import { bind, isKnown, type Scope, scopeAfter } from "../../checker/bind.ts";
import { describeMatch } from "../../checker/completions.ts";
import { describeCall } from "../../checker/inspection.ts";
import { sleep } from "../../common/deferred.ts";
import type {
  AnswerOn,
  EditorReply,
  Underline,
  Place,
  QuestionOn,
  Topic,
  TypedCell,
} from "../../common/editor-help.ts";
import { UserError } from "../../common/errors.ts";
import { createQueue } from "../../common/queue.ts";
import { NameTable } from "../../state/name-table.ts";
import { isYielding } from "../compiler/implicit-imports.ts";
import { pageScope } from "../compiler/compiler.ts";
import { describeInChart } from "./in-chart.ts";
import { complete } from "./complete.ts";
import { type Draft, type Editing, examineDraft, namesToOffer } from "./draft.ts";
import { hover } from "./inspect.ts";
import { underlinesFor } from "../document/underlines.ts";
import { findDefinition } from "./definition.ts";
import type { DocumentModel } from "../document/document-model.ts";
import type { Inquiry } from "./refactor/inquiry.ts";

const loadRefactor = (): Promise<typeof import("./refactor/refactor.ts")> => import("./refactor/refactor.ts");

/** Work goes on for about this long before a stop, a cell's output or a newer question gets its turn. */
const SLICE_MS = 25;

/** These show nothing of the library's documentation, and no place in its files. */
const UNDOCUMENTED = new Set<Topic>(["underlines", "complete", "format"]);

class Outdated extends Error {}

type Pause = () => Promise<void> | undefined;
type Handlers = { [T in Exclude<Topic, "stale">]: (question: QuestionOn<T>, pause: Pause) => Promise<AnswerOn<T>> };

/** Answers an editor's questions, one at a time, and drops those that newer ones have outdated. */
export class EditorService {
  readonly #notebook: Editing;
  readonly #document: DocumentModel;
  /** In a console, a name that only the kernel has is offered, and gets no warning. */
  readonly #isConsole: boolean;
  readonly #inTurn = createQueue();
  readonly #newest = new Map<Topic, number>();
  #count = 0;

  readonly #handlers: Handlers = {
    underlines: ({ cells, only }, pause) => this.#underlines(cells, only, pause),
    complete: async (place, pause) => complete(this.#notebook, await this.#draft(place, pause), true),
    describeMatch: async (place, pause) => {
      const draft = await this.#draft(place, pause);
      const inChart = await describeInChart(this.#notebook, draft, place.match);
      if (inChart) return inChart;
      return examineDraft(
        draft,
        (service, tree, offset) => describeMatch(service, tree, offset, place.match),
        namesToOffer(draft),
      );
    },
    hover: async (place, pause) => hover(this.#notebook, await this.#draft(place, pause)),
    call: async (place, pause) => {
      const found = await examineDraft(await this.#draft(place, pause), describeCall);
      return found && { parts: found.parts, documentation: found.documentation, overload: found.overload };
    },
    definition: async (place, pause) => findDefinition(this.#notebook, this.#document, await this.#draft(place, pause)),
    fixes: async (question, pause) => (await loadRefactor()).findFixes(this.#inquiry(pause), question),
    references: async (place, pause) => (await loadRefactor()).findReferences(this.#inquiry(pause), place),
    rename: async (question, pause) => (await loadRefactor()).rename(this.#inquiry(pause), question),
    format: async (question, pause) => (await loadRefactor()).formatCells(this.#inquiry(pause), question),
  };

  constructor(notebook: Editing, document: DocumentModel, { isConsole = false } = {}) {
    this.#isConsole = isConsole;
    this.#notebook = notebook;
    this.#document = document;
  }

  async answer<T extends Topic>(topic: T, question: QuestionOn<T>): Promise<EditorReply<T>> {
    if (!Object.hasOwn(this.#handlers, topic)) throw new UserError(`An editor cannot ask "${topic}"`, "BadRequest");
    const ticket = ++this.#count;
    this.#newest.set(topic, ticket);
    // Underlines for a whole notebook may take a while, so they give way to any question. What they got to is kept.
    const isOutdated = (): boolean => ticket < (topic === "underlines" ? this.#count : (this.#newest.get(topic) ?? 0));
    let sliceStart = 0;
    const pause: Pause = () => {
      if (performance.now() - sliceStart < SLICE_MS) return undefined;
      return sleep(0).then(() => {
        if (isOutdated()) throw new Outdated();
        sliceStart = performance.now();
      });
    };
    const { workspace } = this.#document;
    const needsDocumentation = !UNDOCUMENTED.has(topic);
    const handler = this.#handlers[topic as keyof Handlers] as (
      question: QuestionOn<T>,
      pause: Pause,
    ) => Promise<AnswerOn<T>>;
    try {
      if (needsDocumentation) await workspace.readDocumentation();
      const answer = await this.#inTurn(async () => {
        await pause();
        if (needsDocumentation) workspace.document();
        return handler(question, pause);
      });
      return { answer };
    } catch (error) {
      if (error instanceof Outdated) return { isDropped: true };
      throw error;
    }
  }

  #inquiry(pause: Pause): Inquiry {
    const { platform } = this.#notebook;
    return { document: this.#document, platform, pause, draft: (place) => this.#draft(place, pause) };
  }

  async #underlines(cells: TypedCell[], only: string | undefined, pause: Pause): Promise<[string, Underline[]][]> {
    const walked = await this.#document.walk(cells, pause, { after: only });
    const wanted = walked.cells.slice(this.#isConsole ? -1 : 0).filter(({ id }) => only === undefined || id === only);
    const kernel = this.#isConsole ? new NameTable() : this.#notebook.state.names;
    const found: [string, Underline[]][] = [];
    for (const cell of wanted) {
      await pause();
      found.push([cell.id, (cell.underlines ??= await underlinesFor(cell, this.#document, kernel))]);
    }
    return found;
  }

  async #draft({ cells, cell: id, offset }: Place, pause: Pause): Promise<Draft> {
    const { workspace } = this.#document;
    const offers = namesToOffer({ text: cells.find((cell) => cell.id === id)?.text ?? "", cursor: offset });
    const focus = { cell: id, offers };
    const { cells: above, names, scope } = await this.#document.walk(cells, pause, { at: id, focus });
    const read = above.at(-1);
    if (read?.id !== id) throw new UserError(`The notebook has no cell "${id}"`, "BadRequest");
    const { text, commands, sections, refusal } = read;
    const { directory } = read.surroundings;
    const [first, second] = sections;
    if (!first) throw new UserError(refusal ?? "", "LimitError");
    const section = second && offset >= first.written.text.length ? second : first;
    const { written: cell, role } = section;
    const checker = role === "page" ? workspace.pageChecker : workspace.checker;
    const declared = [...names.names(), ...(section === first ? [] : first.cell.bindings.keys())];
    if (this.#isConsole) declared.push(...this.#notebook.state.names.names().filter((name) => !isKnown(names, name)));
    const bindWith: Draft["bind"] = (fits) => {
      if (!fits) return { cell, checker };
      const outer = section === first ? scope : scopeAfter(first.cell, scope);
      const wider: Scope = {
        lookup(name) {
          const { value, type } = cell.sees.get(name) ?? outer.lookup(name);
          const isOffered = !value && role !== "page" && isYielding(name);
          return { value: isOffered ? workspace.implicit.preview(name) : value, type };
        },
        extra: [...declared, ...workspace.implicit.names()].filter(fits),
      };
      return { cell: bind(analyse(cell.text, cell), role === "page" ? pageScope(wider) : wider), checker };
    };
    return { text, cursor: offset, commands, directory, declared, bind: bindWith };
  }
}
