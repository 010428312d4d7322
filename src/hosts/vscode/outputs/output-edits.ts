import { OutputList } from "../../../client/output-list.ts";
import type { Output, OutputEvent } from "../../../client/types.ts";
import type { Shown } from "../../../common/outputs.ts";
import { WIDGET_VIEW } from "../../../common/widget-protocol.ts";

export type OutputEdit =
  | { kind: "replaceAll" | "append"; outputs: Output[] }
  /** To extend a stream, `output` has only the text that is new. */
  | { kind: "extend" | "redraw"; index: number; output: Output };

/** Gathers one run's output events, and gives the few edits that bring the screen up to date with them. */
export class OutputEdits {
  readonly #list = new OutputList();
  /** Each output on the screen, with a copy of how it was then. Until the first edits it shows an earlier run. */
  #shown: [output: Output, copy: Output][] | undefined;

  add(event: OutputEvent): void {
    this.#list.add(event);
  }

  /** Gives a widget's outputs the forms that show where there is no kernel. */
  redrawWidget(id: string, { data }: Shown): void {
    for (const output of this.#list.outputs) {
      const view = "data" in output && output.data[WIDGET_VIEW];
      if (Object(view).model_id === id) Object.assign(output, { data: { ...data, [WIDGET_VIEW]: view } });
    }
  }

  /** The user has cleared the cell. */
  noteCleared(): void {
    this.#list.add({ output_type: "clear_output", wait: false });
    this.#shown = [];
  }

  take(): OutputEdit[] {
    const [shown, { outputs }] = [this.#shown, this.#list];
    this.#shown = outputs.map((output) => [output, { ...output }]);
    const isKept = shown?.every(([output, copy], index) => output === outputs[index] && hasSameMetadata(output, copy));
    if (!shown || !isKept) return [{ kind: "replaceAll", outputs: [...outputs] }];

    const edits = shown.flatMap(([output, copy], index): OutputEdit[] => {
      if ("text" in output && "text" in copy && output.text.length > copy.text.length) {
        return [{ kind: "extend", index, output: { ...output, text: output.text.slice(copy.text.length) } }];
      }
      return "data" in output && "data" in copy && output.data !== copy.data ? [{ kind: "redraw", index, output }] : [];
    });
    const added = outputs.slice(shown.length);
    return added.length > 0 ? [...edits, { kind: "append", outputs: added }] : edits;
  }
}

/** VS Code can change an output's items, but not its metadata. */
function hasSameMetadata(output: Output, copy: Output): boolean {
  if (!("metadata" in output && "metadata" in copy) || output.metadata === copy.metadata) return true;
  return JSON.stringify(output.metadata) === JSON.stringify(copy.metadata);
}
