import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { EDITOR_REQUEST, type EditorReply, type Topic } from "../../common/editor-help.ts";
import { randomId } from "../../common/id.ts";
import type { HelpSource } from "../../editor/help-source.ts";

/** Puts questions to a kernel. A server may drop them unanswered, so a newer one gives up on the last of its topic. */
export function askerOf(kernel: Kernel.IKernelConnection): HelpSource["ask"] {
  const waiting = new Map<Topic, () => void>();
  return <T extends Topic>(topic: T, question: object) => {
    const { reply, giveUp } = sendRequest<EditorReply<T>>(kernel, EDITOR_REQUEST, { topic, question });
    // Whoever runs the stale cells needs an answer, whatever else asks meanwhile.
    if (topic !== "stale") waiting.get(topic)?.();
    waiting.set(topic, giveUp);
    return reply;
  };
}

/** Sends one of our own messages. There is no reply if it fails, is given up, or the kernel is away. */
export function sendRequest<Reply>(
  kernel: Kernel.IKernelConnection,
  type: string,
  content: object,
): { reply: Promise<Reply | undefined>; giveUp: () => void } {
  // JupyterLab would queue what is sent while the kernel is away, and deliver all of it on reconnecting.
  if (kernel.isDisposed || kernel.connectionStatus !== "connected" || /restarting|dead/.test(kernel.status)) {
    return { reply: Promise.resolve(undefined), giveUp() {} };
  }
  const header = {
    msg_id: randomId(),
    msg_type: type,
    session: kernel.clientId,
    username: kernel.username,
    version: "5.4",
    date: new Date().toISOString(),
  };
  const message = { channel: "shell", header, parent_header: {}, metadata: {}, content, buffers: [] };
  const future = kernel.sendShellMessage(message as unknown as KernelMessage.IShellMessage, true);
  const reply = new Promise<Reply | undefined>((resolve) => {
    // `done` waits for an idle status, and none comes. It only fails, once the future is disposed of.
    future.done.catch(() => resolve(undefined));
    future.onReply = ({ content }) => {
      resolve("status" in content && content.status === "ok" ? (content as unknown as Reply) : undefined);
      setTimeout(() => future.dispose());
    };
  });
  return { reply, giveUp: () => future.dispose() };
}
