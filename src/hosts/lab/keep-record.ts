import type { NotebookPanel } from "@jupyterlab/notebook";
import type { Kernel } from "@jupyterlab/services";
import { EDITOR_REQUEST } from "../../common/editor-help.ts";
import { RECORD_KEY, type VersionRecord, withRecorded } from "../../common/version-record.ts";

/**
 * Has each run and each of the editor's questions bring the record along, and stores the versions that it used. JupyterLab has no hook for a request's
 * metadata, and a message of our own could come too late for the first cell after a start.
 */
export function keepRecord(panel: NotebookPanel, kernel: Kernel.IKernelConnection): void {
  const send = kernel.sendShellMessage.bind(kernel);
  kernel.sendShellMessage = (message, ...rest) => {
    const record = panel.model?.getMetadata(RECORD_KEY);
    const isDue = record !== undefined && ["execute_request", EDITOR_REQUEST].includes(message.header.msg_type);
    return send(isDue ? { ...message, metadata: { ...message.metadata, [RECORD_KEY]: record } } : message, ...rest);
  };
  kernel.anyMessage.connect((_, { msg: { header, content } }) => {
    const used = header.msg_type === "execute_reply" && (Reflect.get(content, RECORD_KEY) as VersionRecord | undefined);
    if (!used) return;
    const stored: unknown = panel.model?.getMetadata(RECORD_KEY);
    const record = withRecorded(stored, used.packages);
    if (record !== stored) panel.model?.setMetadata(RECORD_KEY, record);
  });
}
