import { type Sources, withSources } from "../common/files.ts";
import { isInPackage } from "./specifiers.ts";

/** A data file that is too large to keep, and to read again each time to see whether it has changed. */
export interface LargeFile {
  path: string;
  size: number;
  stamp: string;
}

export type FileState = Uint8Array | LargeFile;

const LARGE = 4_000_000;

/**
 * The user's modules as they were when last imported. The checker and the loader both read from here, so that types
 * and code change in the same moment.
 */
export class WatchedFiles {
  readonly #sources: Sources;
  readonly #contents = new Map<string, Uint8Array>();
  readonly #large = new Map<string, LargeFile>();
  /** Files and folders that `%track` and `%untrack` named. The longest that holds a path decides. */
  readonly #choices = new Map<string, boolean>();

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  read(path: string): Uint8Array | undefined {
    const bytes = this.#contents.get(path) ?? this.#sources.read(path);
    if (bytes && !isInPackage(path) && !path.endsWith("/package.json")) this.#contents.set(path, bytes);
    else if (bytes && this.choiceFor(path)) this.#contents.set(path, bytes);
    return bytes;
  }

  /** Like `read`, for a data file. */
  open(path: string): FileState | undefined {
    const large = this.#large.get(path) ?? largeFileAt(this.#sources, path);
    if (large && (!isInPackage(path) || this.choiceFor(path))) this.#large.set(path, large);
    return large ?? this.read(path);
  }

  choiceFor(path: string): boolean | undefined {
    const holders = [...this.#choices.keys()].filter((chosen) => `${path}/`.startsWith(`${chosen}/`));
    return this.#choices.get(holders.sort((a, b) => b.length - a.length)[0] ?? "");
  }

  choose(path: string, isWatched: boolean): void {
    for (const chosen of this.#choices.keys()) if (chosen.startsWith(`${path}/`)) this.#choices.delete(chosen);
    this.#choices.set(path, isWatched);
  }

  list(): string[] {
    const paths = new Set([...this.#choices.keys(), ...this.#contents.keys(), ...this.#large.keys()]);
    return [...paths].filter((path) => this.choiceFor(path) !== false).sort();
  }

  /** Takes in edits, and returns the paths that changed. */
  async refresh(): Promise<string[]> {
    const watched = [...this.#contents, ...this.#large].filter(([path]) => this.choiceFor(path) !== false);
    const hasChanged = ([path, state]: [string, FileState]): boolean =>
      !isSameState(state, state instanceof Uint8Array ? this.#sources.read(path) : largeFileAt(this.#sources, path));
    const changed = await withSources(this.#sources, () => watched.filter(hasChanged).map(([path]) => path));
    for (const path of changed) {
      this.#contents.delete(path);
      this.#large.delete(path);
    }
    return changed;
  }
}

export function largeFileAt(sources: Sources, path: string): LargeFile | undefined {
  const found = sources.stamp?.(path);
  return found && found.size >= LARGE ? { path, size: found.size, stamp: found.stamp } : undefined;
}

export function isSameState(a: FileState, b: FileState | undefined): boolean {
  if (a instanceof Uint8Array) return b instanceof Uint8Array && isSame(a, b);
  return b !== undefined && "stamp" in b && a.size === b.size && a.stamp === b.stamp;
}

function isSame(a: Uint8Array, b: Uint8Array | undefined): boolean {
  if (a === b) return true;
  if (a.length !== b?.length) return false;
  // Four bytes at a time, since a data file may have many millions.
  const [first, second] = [new DataView(a.buffer, a.byteOffset), new DataView(b.buffer, b.byteOffset)];
  let at = 0;
  for (; at + 4 <= a.length; at += 4) if (first.getInt32(at, true) !== second.getInt32(at, true)) return false;
  return a.subarray(at).every((byte, index) => byte === b[at + index]);
}
