/** JupyterLab's own debugger, started late. */
import type { JupyterFrontEnd } from "@jupyterlab/application";
import { Debugger, IDebugger, IDebuggerHandler } from "@jupyterlab/debugger";
import plugins from "@jupyterlab/debugger-extension";
import base from "@jupyterlab/debugger/style/base.css";
import breakpoints from "@jupyterlab/debugger/style/breakpoints.css";
import callstack from "@jupyterlab/debugger/style/callstack.css";
import editor from "@jupyterlab/debugger/style/editor.css";
import kernelSources from "@jupyterlab/debugger/style/kernelSources.css";
import sidebar from "@jupyterlab/debugger/style/sidebar.css";
import sources from "@jupyterlab/debugger/style/sources.css";
import variables from "@jupyterlab/debugger/style/variables.css";
import type { NotebookPanel } from "@jupyterlab/notebook";
import { element } from "../../editor/dom.ts";

const STYLES = [
  breakpoints,
  callstack,
  editor,
  kernelSources,
  sidebar,
  sources,
  variables,
  base.replace(/^@import.*/gm, ""),
];

export async function startDebugger(app: JupyterFrontEnd, panel: NotebookPanel): Promise<void> {
  document.head.append(element("style", {}, STYLES.join("\n")));
  // Its settings and shortcuts go by the id of its main plugin, and a site files them under our extension's name.
  for (const plugin of plugins) if (plugin.id.endsWith(":main")) plugin.id = "tsnb:debugger";
  app.registerPlugins(plugins);
  // Notebook's own app has no use for some, such as that for consoles.
  await Promise.allSettled(plugins.map(({ id }) => app.activatePlugin(id)));

  const [service, handler] = await Promise.all([
    app.resolveRequiredService(IDebugger),
    app.resolveRequiredService(IDebuggerHandler),
  ]);
  // It only follows notebooks from the next change of tab on. The second call finds the debugger started.
  const { sessionContext } = panel;
  await handler.updateContext(panel, sessionContext);
  if (!sessionContext.session || !(await service.isAvailable(sessionContext.session))) return;
  await service.restoreState(true);
  await handler.update(panel, sessionContext.session);
  await app.commands.execute(Debugger.CommandIDs.showPanel);
}
