import type { JupyterFrontEnd } from "@jupyterlab/application";
import type { ISessionContext } from "@jupyterlab/apputils";
import type { ConsolePanel } from "@jupyterlab/console";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { IRenderMime } from "@jupyterlab/rendermime";
import { sleep } from "../../common/deferred.ts";
import { EDITOR_FEATURE } from "../../common/editor-help.ts";
import type { MimeBundle } from "../../common/outputs.ts";
import { type AskKernel, VIEW_REQUEST, type ViewReply } from "../../common/views.ts";
import { drawView } from "../../views/draw-view.ts";
import { sendRequest } from "./ask-kernel.ts";

export interface ViewPlace {
  app: JupyterFrontEnd;
  /** Each notebook and console has its own, which its outputs get wherever they are shown. */
  resolver: IRenderMime.IResolver | null;
  /** Aborts once the output is gone. */
  signal: AbortSignal;
}

type Panel = Partial<Pick<NotebookPanel, "content" | "sessionContext"> & Pick<ConsolePanel, "console">>;

/** How long a notebook that has just been opened may take to reach its kernel. */
const KERNEL_WAIT_MS = 5000;

export function drawLabView(box: HTMLElement, data: MimeBundle, place: ViewPlace): void {
  const ask: AskKernel = async (request) => {
    const context = await sessionContextOf(place);
    if (context && !context.isReady) await Promise.race([context.ready, sleep(KERNEL_WAIT_MS)]);
    const kernel = context?.session?.kernel;
    const info = kernel && (await Promise.race([kernel.info, sleep(KERNEL_WAIT_MS)]));
    if (!kernel || !info || !(EDITOR_FEATURE in info) || place.signal.aborted) return undefined;
    const { reply, giveUp } = sendRequest<ViewReply>(kernel, VIEW_REQUEST, request);
    place.signal.addEventListener("abort", giveUp);
    return reply.finally(() => place.signal.removeEventListener("abort", giveUp));
  };
  drawView(box, data, ask);
}

async function sessionContextOf({ app, resolver }: ViewPlace): Promise<ISessionContext | undefined> {
  await app.restored;
  const panels = [...app.shell.widgets("main")] as Panel[];
  return panels.find((panel) => (panel.console ?? panel.content)?.rendermime?.resolver === resolver)?.sessionContext;
}
