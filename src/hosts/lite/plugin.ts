/** The entry point of the JupyterLite extension. */
import { PageConfig } from "@jupyterlab/coreutils";
import type { ServiceManager } from "@jupyterlab/services";
import { IKernelSpecs } from "@jupyterlite/services";
import { DISPLAY_NAME, KERNEL_NAME } from "../../common/version.ts";
import { LiteKernel } from "./kernel.ts";

/** Webpack's name for the folder that this script came from. */
declare const __webpack_public_path__: string;

const ID = "tsnb:kernel";

export default {
  id: ID,
  description: "Adds the TypeScript kernel tsnb.",
  autoStart: true,
  requires: [IKernelSpecs],
  activate(app: { serviceManager: ServiceManager.IManager }, specs: IKernelSpecs): void {
    const base = new URL("tsnb/", new URL(__webpack_public_path__, location.href)).href;
    const site = new URL(PageConfig.getBaseUrl(), location.href).pathname;
    const { registry } = JSON.parse(PageConfig.getOption("litePluginSettings") || "{}")[ID] ?? {};
    const settings = { base, site, registry };
    const logo = `${base}logo-svg.svg`;
    specs.register({
      spec: {
        name: KERNEL_NAME,
        display_name: DISPLAY_NAME,
        language: "typescript",
        argv: [],
        resources: { "logo-svg": logo, "logo-32x32": logo, "logo-64x64": logo },
      },
      create: async (options) => new LiteKernel(options, { contents: app.serviceManager.contents, settings }),
    });
  },
};
