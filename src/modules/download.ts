import { codeOf, messageOf, UserError } from "../common/errors.ts";
import { abortable, sleep } from "../common/deferred.ts";
import type { KeyValueStore, Progress } from "../common/platform.ts";

export interface Download {
  bytes: Uint8Array;
  /** The address after any redirects. */
  location: string;
}

/** The waits before each new try, unless the server names one. As many as npm makes, but short enough to sit through. */
const RETRY_WAITS_MS = [500, 2000];
const MAX_WAIT_MS = 15_000;

async function fetchWithRetries(url: string, init: RequestInit): Promise<Response> {
  for (const usual of RETRY_WAITS_MS) {
    const response = await fetch(url, init);
    if (response.status < 500 && response.status !== 408 && response.status !== 429) return response;
    await response.body?.cancel();
    const waiting = sleep(Math.min(Number(response.headers.get("retry-after")) * 1000 || usual, MAX_WAIT_MS));
    await (init.signal ? abortable(waiting, init.signal) : waiting);
  }
  return fetch(url, init);
}

/** A browser fails alike for a network that is down and an answer with no CORS header. Asking unseen tells them apart. */
async function answersUnreadably(url: string, { signal }: RequestInit): Promise<boolean> {
  const response = await fetch(url, { mode: "no-cors", method: "HEAD", credentials: "omit", signal }).catch(
    () => undefined,
  );
  return response?.type === "opaque";
}

/** A name whose extension says what an address holds. */
export function fileNameOf(url: string): string {
  const type = /^data:([^;,]*)/.exec(url)?.[1];
  if (type === undefined) return new URL(url).pathname;
  return `data.${{ json: "json", typescript: "ts", wasm: "wasm" }[type.replace(/^[^/]*\//, "")] ?? "js"}`;
}

/** Fails with a message that names the cause, and with the code `E404` or `ENETWORK` where one fits. */
export async function download(url: string, what: string, init: RequestInit): Promise<Download> {
  const fail = (reason: string, code?: string): UserError =>
    Object.assign(new UserError(`Cannot fetch ${what}: ${reason}`, "ImportError"), { code });
  const { host } = new URL(url);
  try {
    const response = await fetchWithRetries(url, init);
    if (response.ok) return { bytes: new Uint8Array(await response.arrayBuffer()), location: response.url || url };
    if (response.status === 404) throw fail(`not found on ${host} (404)`, "E404");
    throw fail(`${host} refused the request (${`${response.status} ${response.statusText}`.trim()})`);
  } catch (error) {
    init.signal?.throwIfAborted();
    if (error instanceof UserError) throw error;
    if (await answersUnreadably(url, init)) {
      throw fail(
        `not found on ${host} (a 404 with no CORS header), or that host does not serve this site at all`,
        "E404",
      );
    }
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
  if (url.startsWith("data:")) return download(url, "a data: address", {});
  const key = `url/${url}`;
  try {
    progress.show(`Fetching ${url} …`);
    const fetched = await download(url, url, { signal: progress.signal });
    await store?.setMany([[key, { format: 1, ...fetched }]]).catch(() => {});
    return fetched;
  } catch (error) {
    const stored = codeOf(error) === "ENETWORK" && ((await store?.get(key)) as Download | undefined);
    if (!stored) throw error;
    return stored;
  } finally {
    progress.show(`From ${new URL(url).host}`);
  }
}
