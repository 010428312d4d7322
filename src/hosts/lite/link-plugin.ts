import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette } from "@jupyterlab/apputils";
import { INotebookTracker } from "@jupyterlab/notebook";
import { linkIcon } from "@jupyterlab/ui-components";

const COPY_LINK = "tsnb:copy-link";

// Now, since JupyterLab rewrites the address as it starts.
const openedAt = location.hash;

export default {
  id: "tsnb:link",
  description: "Copies a link that holds a whole notebook, and opens such links.",
  autoStart: true,
  optional: [INotebookTracker, ICommandPalette],
  activate(app: JupyterFrontEnd, tracker: INotebookTracker | null, palette: ICommandPalette | null) {
    // As in the REPL app.
    if (!tracker) return;
    app.commands.addCommand(COPY_LINK, {
      label: "Copy link",
      caption: "Copy link: an address that holds this notebook",
      icon: ({ toolbar }) => (toolbar ? linkIcon : undefined),
      describedBy: { args: {} },
      isEnabled: () => tracker.currentWidget !== null,
      async execute() {
        const panel = tracker.currentWidget;
        if (panel) await (await import("./share-links.ts")).copyLink(panel);
      },
    });
    palette?.addItem({ command: COPY_LINK, category: "Notebook Operations" });

    async function follow(fragment: string): Promise<void> {
      if (!fragment.startsWith("#notebook=")) return;
      const [{ openLink }] = await Promise.all([import("./share-links.ts"), app.restored]);
      await openLink(app, fragment);
    }
    void follow(openedAt);
    addEventListener("hashchange", ({ newURL }) => void follow(new URL(newURL).hash));
  },
} satisfies JupyterFrontEndPlugin<void>;
