import { codeOf, messageOf, UserError } from "../common/errors.ts";
import type { KeyValueStore, Progress } from "../common/platform.ts";

export interface Download {
  bytes: Uint8Array;
  /** The address after any redirects. */
  location: string;
}

/** Fails with a message that names the cause, and with the code `E404` or `ENETWORK` where one fits. */
export async function download(url: string, what: string, init: RequestInit): Promise<Download> {
  const fail = (reason: string, code?: string): UserError =>
    Object.assign(new UserError(`Cannot fetch ${what}: ${reason}`, "ImportError"), { code });
  const { host } = new URL(url);
  try {
    const response = await fetch(url, init);
    if (response.ok) return { bytes: new Uint8Array(await response.arrayBuffer()), location: response.url || url };
    if (response.status === 404) throw fail(`not found on ${host} (404)`, "E404");
    throw fail(`${host} refused the request (${`${response.status} ${response.statusText}`.trim()})`);
  } catch (error) {
    init.signal?.throwIfAborted();
    if (error instanceof UserError) throw error;
    // Browsers do not tell a network that is down from a server that sends no CORS headers.
    const detail = codeOf(error instanceof Error && error.cause) ?? messageOf(error);
    throw fail(`no answer from ${host}. The network is down, or it refuses requests from here (${detail})`, "ENETWORK");
  }
}

/** Fetches an `https:` import. The copy in `store` serves when the network does not. */
export async function downloadModule(
  url: string,
  store: KeyValueStore | undefined,
  progress: Progress,
): Promise<Download> {
  const key = `url/${url}`;
  try {
    progress.report(`Fetching ${url} …`);
    const fetched = await download(url, url, { signal: progress.signal });
    await store?.setMany([[key, { format: 1, ...fetched }]]).catch(() => {});
    return fetched;
  } catch (error) {
    const stored = codeOf(error) === "ENETWORK" && ((await store?.get(key)) as Download | undefined);
    if (!stored) throw error;
    return stored;
  }
}
