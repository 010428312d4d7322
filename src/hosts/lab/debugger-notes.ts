/** JupyterLab's debugger draws every breakpoint alike, and drops the kernel's reasons. This shows them in its panel. */
import type { Kernel } from "@jupyterlab/services";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { element } from "../../editor/dom.ts";

const STYLE =
  "flex:none;max-height:60%;overflow:auto;padding:6px 8px;white-space:pre-line;overflow-wrap:anywhere;" +
  "font-size:var(--jp-ui-font-size1);color:var(--jp-ui-font-color1);border-left:3px solid var(--jp-warn-color1)";

/** Returns a function that takes the notes away, and stops watching. */
export function showDebuggerNotes(kernel: Kernel.IKernelConnection): () => void {
  const box = element("div", { className: "tsnb-debugger-notes", role: "status" });
  box.style.cssText = STYLE;
  const unverified = new Map<number | undefined, Dap.Breakpoint>();
  let obstacle = "";

  function take(message: Dap.Request & Dap.Response & Dap.Event): void {
    const { type, command, event, body } = message;
    if (type === "request" && command === "setBreakpoints") {
      for (const [id, { source }] of unverified) {
        if (source?.path === message.arguments.source.path) unverified.delete(id);
      }
    } else if (event === "output") obstacle = body.output.trim();
    else if (event === "terminated") {
      unverified.clear();
      obstacle = "";
    }
    const isReply = type === "response" && command === "setBreakpoints";
    const told: Dap.Breakpoint[] = (event === "breakpoint" ? [body.breakpoint] : isReply && body.breakpoints) || [];
    for (const breakpoint of told) {
      if (breakpoint.verified) unverified.delete(breakpoint.id);
      else unverified.set(breakpoint.id, breakpoint);
    }
  }

  function watch(_: unknown, { msg }: Kernel.IAnyMessageArgs): void {
    if (!msg.header.msg_type.startsWith("debug_")) return;
    take(msg.content as Parameters<typeof take>[0]);
    const notes = [...unverified.values()].map(
      ({ source, line, message }) => `Unverified: ${source?.name}, line ${line}. ${message}`,
    );
    box.textContent = obstacle || notes.join("\n\n");
    if (!box.textContent) box.remove();
    else if (!box.isConnected) document.querySelector(".jp-DebuggerBreakpoints")?.prepend(box);
  }

  kernel.anyMessage.connect(watch);
  return () => {
    kernel.anyMessage.disconnect(watch);
    box.remove();
  };
}
