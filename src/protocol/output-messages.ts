import type { Failure, KernelOutput } from "../common/outputs.ts";
import type { Body, Content } from "./messages.ts";

export function errorContent({ name, message, traceback }: Failure): Content {
  return { ename: name, evalue: message, traceback };
}

/** The IOPub message for an engine's output. */
export function outputBody(output: KernelOutput, count: number): Body {
  switch (output.kind) {
    case "stream":
      return { type: "stream", content: { name: output.name, text: output.text } };
    case "result":
      return {
        type: "execute_result",
        content: { execution_count: count, data: output.data, metadata: output.metadata },
      };
    case "display":
    case "update": {
      const { data, metadata, id } = output;
      const type = output.kind === "display" ? "display_data" : "update_display_data";
      return { type, content: { data, metadata, transient: id === undefined ? {} : { display_id: id } } };
    }
    case "clear":
      return { type: "clear_output", content: { wait: output.wait } };
    case "comm": {
      const { action, id, target, data, metadata, buffers } = output;
      const content = { comm_id: id, data, ...(action === "open" && { target_name: target }) };
      return { type: action === "message" ? "comm_msg" : `comm_${action}`, content, metadata, buffers };
    }
    case "error":
      return { type: "error", content: errorContent(output) };
  }
}
