import { PageConfig } from "@jupyterlab/coreutils";
import type { ServiceManager } from "@jupyterlab/services";
import { IServiceWorkerManager } from "@jupyterlite/apputils";
import { IKernelClient, IKernelSpecs } from "@jupyterlite/services";
import { DISPLAY_NAME, KERNEL_NAME } from "../../common/version.ts";
import { kernelFolder } from "./kernel-folder.ts";
import { LiteKernel, type Page } from "./lite-kernel.ts";
import { startUnderOtherNames } from "./session-names.ts";

const ID = "tsnb:kernel";

export default {
  id: ID,
  description: "Adds the TypeScript kernel tsnb.",
  autoStart: true,
  requires: [IKernelSpecs, IKernelClient],
  optional: [IServiceWorkerManager],
  activate,
};

function activate(
  app: { serviceManager: ServiceManager.IManager },
  specs: IKernelSpecs,
  client: IKernelClient,
  serviceWorker: IServiceWorkerManager | null,
): void {
  const base = kernelFolder();
  const site = new URL(PageConfig.getBaseUrl(), location.href);
  const { registry } = JSON.parse(PageConfig.getOption("litePluginSettings") || "{}")[ID] ?? {};
  const page: Page = {
    client,
    contents: app.serviceManager.contents,
    settings: { base, site: site.pathname, registry },
    answers: serviceWorker
      ? { url: new URL("api/stdin/tsnb", site).href, browsingContextId: serviceWorker.browsingContextId }
      : undefined,
  };
  const kernels = new Map<string, LiteKernel>();

  const logo = `${base}logo-svg.svg`;
  specs.register({
    spec: {
      name: KERNEL_NAME,
      display_name: DISPLAY_NAME,
      language: "typescript",
      argv: [],
      metadata: { debugger: true },
      resources: { "logo-svg": logo, "logo-32x32": logo, "logo-64x64": logo },
    },
    async create(options) {
      const kernel = new LiteKernel(options, page);
      kernels.set(kernel.id, kernel);
      kernel.disposed.connect(() => kernels.delete(kernel.id));
      return kernel;
    },
  });

  startUnderOtherNames(app.serviceManager.sessions);

  // JupyterLite's own only cancels messages that are still queued, and never tells a kernel.
  const interruptOthers = client.interrupt.bind(client);
  client.interrupt = async (id) => (kernels.has(id) ? kernels.get(id)?.interrupt() : interruptOthers(id));

  serviceWorker?.registerStdinHandler("tsnb", async ({ kernel, id }: { kernel: string; id: string }) => {
    return kernels.get(kernel)?.collectAnswer(id) ?? { error: "The kernel is gone" };
  });
}
