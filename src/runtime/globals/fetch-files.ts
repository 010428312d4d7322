import { lookup } from "mrmime";
import { resolve } from "pathe";
import type { EngineCalls, FileCall } from "../../common/contract.ts";
import { codeOf } from "../../common/errors.ts";
import { type Files, fromFileUrl } from "../../common/files.ts";
import type { Peer } from "../../common/rpc.ts";
import { noteRead, noteUnknown } from "../cache/file-reads.ts";
import type { RuntimeHost } from "../host.ts";
import type { PackageFiles } from "../loading/evaluated-packages.ts";

export function remoteFiles(engine: Peer<EngineCalls>): Files {
  const method =
    (name: keyof Files) =>
    (...args: unknown[]) =>
      engine.call("file", { method: name, args } as FileCall);
  return new Proxy({} as Files, { get: (_, name) => method(name as keyof Files) });
}

/** Makes `fetch` read relative paths and `file:` addresses from the notebook's files. */
export function fetchWithFiles(
  fetch: typeof globalThis.fetch,
  files: Files,
  { cwd, page, workerFolder }: RuntimeHost,
  packages: PackageFiles,
): typeof fetch {
  async function respondWith(path: string): Promise<Response | undefined> {
    try {
      const bytes = (await files.read(path)) as Uint8Array<ArrayBuffer>;
      return new Response(bytes, { headers: { "content-type": lookup(path) ?? "application/octet-stream" } });
    } catch (error) {
      if (!/^(ENOENT|ENOTDIR|EISDIR)$/.test(codeOf(error) ?? "")) throw error;
      return undefined;
    }
  }

  /** What Emscripten built looks for its `.wasm` file beside the worker, where a site's author would have put it. */
  async function fromPackages(address: string): Promise<Response | undefined> {
    const name = workerFolder && address.startsWith(workerFolder) ? address.slice(workerFolder.length) : address;
    if (!/^(\.\/)?[\w.-]+\.wasm$/.test(name)) return undefined;
    for (const folder of packages.folders()) {
      const response = await respondWith(resolve(folder, name));
      if (response) return response;
    }
    return undefined;
  }

  return async (input, init) => {
    const address = typeof input === "object" && "url" in input ? input.url : String(input);
    const isRelative = !/^([a-z][\w+.-]+:|\/\/)/i.test(address);
    if (!isRelative && !address.startsWith("file:")) {
      const ofPackage = await fromPackages(address);
      if (!ofPackage && !address.startsWith("data:")) noteUnknown("uses the network, whose answers cannot be compared");
      return ofPackage ?? fetch(input, init);
    }
    if (!/^(GET|HEAD)$/i.test(init?.method ?? "GET")) {
      throw new TypeError(`fetch can only read ${address}. To write a file, use node:fs/promises`);
    }
    init?.signal?.throwIfAborted();
    const path = isRelative ? resolve(cwd(), unescapePath(address.replace(/[?#].*/, ""))) : fromFileUrl(address);
    const found = (await respondWith(path)) ?? (await fromPackages(address));
    if (found) return found;
    if (page && isRelative) {
      const url = new URL(address, page);
      noteRead("url", url.href);
      return fetch(url, init);
    }
    return new Response(`There is no file ${path}`, { status: 404, statusText: "Not Found" });
  };
}

function unescapePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
