import type { StartBackend } from "../../client/connection.ts";
import { filesOf } from "../../client/given-files.ts";
import { openKernel } from "../../client/open-kernel.ts";
import type { Kernel, KernelOptions } from "../../client/types.ts";
import { sleep } from "../../common/deferred.ts";
import type { PageSettings } from "../browser/browser-platform.ts";
import type { Drive } from "../browser/drive.ts";
import { startWorkerKernel } from "../browser/worker-client.ts";
import { blockedBy } from "../browser/policy.ts";
import { memoryDrive } from "./memory-drive.ts";

/** Starts kernels in this page's workers. Those that one call starts share their files. */
export function backendFor(base: string, options: KernelOptions): StartBackend {
  const settings = { base, directory: "/", registry: options.registry, page: document.baseURI };
  return backendOn(memoryDrive(filesOf(options)), settings);
}

export function backendOn(drive: Drive, given: Omit<PageSettings, "site">): StartBackend {
  const { base } = given;
  // Pages in one folder share a cache and packages, as notebooks do.
  const settings = { ...given, site: location.pathname.slice(0, location.pathname.lastIndexOf("/") + 1) };

  return async (receive) => {
    let blocked: Error | undefined;
    const noteViolation = ({ effectiveDirective }: SecurityPolicyViolationEvent): void => {
      if (effectiveDirective === "worker-src") blocked = blockedBy([`worker-src blob: ${new URL(base).origin}`]);
    };
    addEventListener("securitypolicyviolation", noteViolation);
    const client = startWorkerKernel(settings, drive, receive);
    try {
      const services = await client.kernel;
      await services.checkPolicy();
      return { ...client, services };
    } catch (error) {
      client.dispose();
      // The violation is reported after the failure.
      await sleep(50);
      throw blocked ?? error;
    } finally {
      removeEventListener("securitypolicyviolation", noteViolation);
    }
  };
}

export function createPageKernel(base: string, options: KernelOptions): Promise<Kernel> {
  return openKernel(backendFor(base, options), options);
}
