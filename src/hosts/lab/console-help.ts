import type { Extension } from "@codemirror/state";
import type { Cell, CodeCell } from "@jupyterlab/cells";
import type { CodeConsole } from "@jupyterlab/console";
import type { Kernel } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import type { TypedCell } from "../../common/editor-help.ts";
import type { HelpSource } from "../../editor/help-source.ts";
import { NotebookHelp } from "../../editor/notebook-help.ts";
import { askerOf } from "./ask-kernel.ts";
import { equip, type Lab, moveTo, PALETTE, unequip, viewOf } from "./lab-editor.ts";
import { fileOpener } from "./open-file.ts";
import { typingDefaults } from "./typing-defaults.ts";

/** The editor's help at a console's prompt. The inputs that succeeded are the cells above it. */
export class ConsoleHelp {
  readonly #console: CodeConsole;
  readonly #help: NotebookHelp;
  readonly #defaults: Extension;
  /** The inputs that an earlier kernel ran. */
  #ranBeforeRestart = new Set<Cell>();
  #prompt: CodeCell | undefined;

  constructor({ app, settings }: Lab, console: CodeConsole, kernel: Kernel.IKernelConnection) {
    const ask = askerOf(kernel);
    const source: HelpSource = {
      cells: () => this.#cells(),
      ask: (topic, question) => ask(topic, { ...question, origin: { kind: "console" } }),
      reveal: (id, offset) => this.#reveal(id, offset),
      open: fileOpener(app, () => console.sessionContext.path),
    };
    this.#console = console;
    this.#help = new NotebookHelp(source, PALETTE);
    this.#defaults = typingDefaults(settings, "console");

    console.promptCellCreated.connect((_, prompt) => void this.#takePrompt(prompt), this);
    kernel.statusChanged.connect((_, status) => {
      if (status.endsWith("restarting")) this.#ranBeforeRestart = new Set(console.cells);
      if (status === "idle") this.#help.check();
    }, this);
    if (console.promptCell) void this.#takePrompt(console.promptCell);
  }

  dispose(): void {
    Signal.disconnectReceiver(this);
    this.#help.stop();
    if (this.#prompt) unequip(viewOf(this.#prompt));
    this.#prompt = undefined;
  }

  async #takePrompt(prompt: CodeCell): Promise<void> {
    if (this.#prompt) unequip(viewOf(this.#prompt));
    this.#prompt = prompt;
    await prompt.ready;
    const view = viewOf(prompt);
    if (!view || this.#prompt !== prompt) return;
    equip(view, [this.#help.extensionFor(prompt.model.id), this.#defaults]);
    this.#help.check();
  }

  #cells(): TypedCell[] {
    const inputs = [...this.#console.cells].filter((cell) => !this.#ranBeforeRestart.has(cell) && hasSucceeded(cell));
    const all = new Set([...inputs, ...(this.#prompt ? [this.#prompt] : [])]);
    return [...all].map(({ model }) => ({ id: model.id, text: model.sharedModel.getSource() }));
  }

  /** An earlier input cannot be edited, so the focus stays at the prompt. */
  #reveal(id: string, offset: number): void {
    if (id === this.#prompt?.model.id) return moveTo(viewOf(this.#prompt), offset);
    const { node } = [...this.#console.cells].find((cell) => cell.model?.id === id) ?? {};
    node?.scrollIntoView({ block: "nearest" });
    node?.animate({ backgroundColor: ["var(--jp-brand-color3)", "transparent"] }, 1200);
  }
}

function hasSucceeded(cell: Cell): boolean {
  if (cell.isDisposed || cell.model.type !== "code") return false;
  const { outputs } = (cell as CodeCell).model;
  return outputs.length === 0 || outputs.get(outputs.length - 1).type !== "error";
}
