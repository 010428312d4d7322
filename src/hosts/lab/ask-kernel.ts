import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { EDITOR_REQUEST, type EditorReply, type Topic } from "../../common/editor-help.ts";
import { randomId } from "../../common/id.ts";
import type { HelpSource } from "../../editor/help-source.ts";

/** Puts questions to a kernel. A server may drop them unanswered, so a newer one gives up on the last of its topic. */
export function askerOf(kernel: Kernel.IKernelConnection): HelpSource["ask"] {
  const waiting = new Map<Topic, Kernel.IShellFuture>();
  return <T extends Topic>(topic: T, question: object) =>
    new Promise<EditorReply<T> | undefined>((resolve) => {
      // What is sent meanwhile would be kept, and arrive in a heap.
      if (kernel.isDisposed || kernel.connectionStatus !== "connected" || /restarting|dead/.test(kernel.status)) {
        return resolve(undefined);
      }
      const header = {
        msg_id: randomId(),
        msg_type: EDITOR_REQUEST,
        session: kernel.clientId,
        username: kernel.username,
        version: "5.4",
        date: new Date().toISOString(),
      };
      const message = {
        channel: "shell",
        header,
        parent_header: {},
        metadata: {},
        content: { topic, question },
        buffers: [],
      };
      const future = kernel.sendShellMessage(message as unknown as KernelMessage.IShellMessage, true);
      // Whoever runs the stale cells needs an answer, whatever else asks meanwhile.
      if (topic !== "stale") waiting.get(topic)?.dispose();
      waiting.set(topic, future);
      // `done` waits for an idle status, and none comes. It only fails, once the future is disposed of.
      future.done.catch(() => resolve(undefined));
      future.onReply = ({ content }) => {
        resolve("status" in content && content.status === "ok" ? (content as unknown as EditorReply<T>) : undefined);
        setTimeout(() => future.dispose());
      };
    });
}
