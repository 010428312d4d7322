import type { JupyterFrontEnd } from "@jupyterlab/application";
import { InputDialog, Notification, showErrorMessage } from "@jupyterlab/apputils";
import { PageConfig, PathExt } from "@jupyterlab/coreutils";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { Contents } from "@jupyterlab/services";
import { messageOf } from "../../common/errors.ts";
import { type Linked, readLink, writeLink } from "./notebook-link.ts";

const SHOWN = { autoClose: 8000 };

export async function copyLink({ context }: NotebookPanel): Promise<void> {
  const lab = new URL("lab/index.html", new URL(PageConfig.getBaseUrl(), location.href)).href;
  try {
    await context.ready;
    const { link, lacksOutputs } = await writeLink(lab, {
      path: context.path,
      notebook: Object(context.model.toJSON()),
    });
    const holds = `It holds the notebook${lacksOutputs ? " without its outputs, which are too large," : ","} and no other file.`;
    try {
      await navigator.clipboard.writeText(link);
      Notification.success(`Link copied. ${holds}`, SHOWN);
    } catch {
      // A page that is not secure has no clipboard, and a browser may refuse it.
      await InputDialog.getText({ title: "Copy this link", label: holds, text: link, okLabel: "Done" });
    }
  } catch (error) {
    await showErrorMessage("Cannot copy a link", messageOf(error));
  }
}

export async function openLink({ commands, serviceManager }: JupyterFrontEnd, fragment: string): Promise<void> {
  try {
    const linked = await readLink(fragment);
    const save = (): Promise<string> => saveAsNew(serviceManager.contents, linked);
    // Another tab may be choosing a name too. A page that is not secure has no locks.
    const path = await (navigator.locks?.request("tsnb link", save) ?? save());
    // Or each reload would make one more copy.
    history.replaceState(history.state, "", location.pathname + location.search);
    await commands.execute("docmanager:open", { path });
    Notification.info(`Saved the link's notebook as ${path}. Nothing has run: read its code before you run it.`, SHOWN);
  } catch (error) {
    await showErrorMessage("Cannot open the link", messageOf(error));
  }
}

/** In the same folder if the site has that, so that it finds the site's files beside it. */
async function saveAsNew(contents: Contents.IManager, { path, notebook }: Linked): Promise<string> {
  const own = await contents.get(PathExt.dirname(path), { content: true }).catch(() => undefined);
  const folder = own?.type === "directory" ? own : await contents.get("", { content: true });
  const taken = new Set((folder.content as Contents.IModel[]).map(({ name }) => name));
  const stem = PathExt.basename(path, ".ipynb");
  let name = `${stem}.ipynb`;
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}.ipynb`;
  const target = PathExt.join(folder.path, name);
  await contents.save(target, { type: "notebook", format: "json", content: notebook });
  return target;
}
