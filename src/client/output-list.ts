import type { Output, OutputEvent } from "./types.ts";

/** Builds a cell's outputs from its events, as a front end does before it saves a notebook. */
export class OutputList {
  outputs: Output[] = [];
  readonly #displays = new WeakMap<Output, string>();
  #isClearPending = false;

  displayIdOf(output: Output): string | undefined {
    return this.#displays.get(output);
  }

  add(event: OutputEvent): void {
    if (event.output_type === "update_display_data") {
      const shown = this.outputs.filter((output) => this.#displays.get(output) === event.transient.display_id);
      for (const output of shown) Object.assign(output, { data: event.data, metadata: event.metadata });
      return;
    }
    if (event.output_type === "clear_output" ? !event.wait : this.#isClearPending) this.outputs = [];
    this.#isClearPending = event.output_type === "clear_output" && event.wait;
    if (event.output_type === "clear_output") return;

    const { transient, ...output } = event;
    const last = this.outputs.at(-1);
    if (last?.output_type === "stream" && output.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else this.outputs.push(output);
    if (transient?.display_id !== undefined) this.#displays.set(output, transient.display_id);
  }
}
