import { sha1 } from "@noble/hashes/legacy";
import { bytesToHex } from "@noble/hashes/utils";
import { codeOf, UserError } from "../../common/errors.ts";
import { withSources } from "../../common/files.ts";
import type { PackageRequest, Platform, Progress } from "../../common/platform.ts";
import type { RecordedPackage, RecordedPackages } from "../../common/version-record.ts";
import { typesRequestFor } from "../../modules/autoget.ts";
import { keyOf, pinned, readRecord, versionsAmong, type Wanted } from "../../modules/recorded.ts";
import type { Installed, Resolver } from "../../modules/resolver.ts";
import { isInPackage, parsePackage, typesPackageFor } from "../../modules/specifiers.ts";

export interface Update {
  key: string;
  from: RecordedPackage | undefined;
  to: RecordedPackage;
}

/** Holds a notebook to the versions in its record, and notes those that it uses. */
export class PackageVersions {
  /** Called when packages have come to be in another folder. */
  onMove: (() => void) | undefined;
  readonly #platform: Platform;
  readonly #resolver: Resolver;
  #given = new Map<string, RecordedPackage>();
  #givenText: string | undefined;
  #fault: string | undefined;
  readonly #used = new Map<string, RecordedPackage>();
  /** What an update has chosen. The kernel may hold older versions until it restarts, and those are not noted. */
  readonly #updated = new Map<string, RecordedPackage>();
  /** Once a package has been asked for, the folder stays, since the runtime may have loaded files from it. */
  #isInUse = false;
  #placing: Promise<void> = Promise.resolve();

  constructor(platform: Platform, resolver: Resolver) {
    this.#platform = platform;
    this.#resolver = resolver;
  }

  /** What the notebook is to add to its record. */
  get used(): RecordedPackages {
    return Object.fromEntries([...this.#used, ...this.#updated]);
  }

  /** Takes what the notebook's metadata holds, whatever that is. */
  take(stored: unknown): Promise<void> {
    const text = JSON.stringify(stored);
    if (text === this.#givenText) return this.#placing;
    this.#givenText = text;
    ({ packages: this.#given, fault: this.#fault } = readRecord(stored));
    return this.#place();
  }

  /** To be awaited before a package is looked for. */
  async prepare(progress: Progress): Promise<void> {
    this.#isInUse = true;
    if (this.#fault) progress.warn(this.#fault);
    this.#fault = undefined;
    await this.#placing;
  }

  /** Whether a package that tsnb has installed must give way to a recorded version in `range`. */
  isOtherThanRecorded({ name }: Wanted, installed: Installed, range = "*"): boolean {
    const entry = this.#used.has(name) ? undefined : this.#entries().get(name);
    const { range: version, preferred } = pinned({ alias: name, name, range }, entry);
    return preferred !== undefined && this.isOurs(installed) && installed.manifest.version !== version;
  }

  isOurs({ folder }: Installed): boolean {
    return folder.startsWith(`${this.#platform.sources.realpath(this.#platform.packages.folder)}/`);
  }

  /** Has `install` get the versions that are recorded for `wanted`, if they fit the request. */
  async installRecorded(
    wanted: Wanted,
    request: PackageRequest,
    install: (request: PackageRequest) => Promise<void>,
    begun = [keyOf(wanted)],
  ): Promise<void> {
    const entries = this.#entries();
    const exact = pinned(request, entries.get(keyOf(wanted)));
    // The version that cells import goes first. A dependency would take its place, and be loaded from there.
    for (const [name, { version }] of entries) {
      const isRival = !begun.includes(name) && versionsAmong(exact.preferred, name).some((other) => other !== version);
      const rival = { name, range: undefined };
      if (!isRival || (await this.#find(rival, this.#platform.directory))) continue;
      await this.installRecorded(rival, { alias: name, name, range: "*" }, install, [...begun, name]);
    }
    await install(exact).catch((error: unknown) => {
      if (
        exact === request ||
        !(error instanceof UserError) ||
        !/^(E404|ETARGET|ERESOLVE)$/.test(codeOf(error) ?? "")
      ) {
        throw error;
      }
      const advice = `The notebook records ${request.name}@${exact.range}. To move to the newest versions, run %update or tsnb update`;
      throw new UserError(`${error.message}. ${advice}`, error.name);
    });
  }

  /** Notes the version that `wanted` has from `directory`. One that is `chosen` outright also overrules an update. */
  async note(wanted: Wanted, directory: string, { isChosen = false } = {}): Promise<void> {
    const key = keyOf(wanted);
    const installed = await this.#find(wanted, directory);
    if (isChosen) this.#updated.delete(key);
    if (!installed || (!isChosen && this.#used.get(key)?.version === installed.manifest.version)) return;
    const entry = await this.#describe(wanted, installed, directory);
    const given = this.#given.get(key);
    // A browser and npm differ a little in what they install, which is no reason to change the notebook.
    if (entry) this.#used.set(key, given && isWithin(entry, given) ? given : entry);
  }

  /** Moves the named packages, or all, to their newest versions. It changes all of their entries or none. */
  async update(names: string[], progress: Progress): Promise<{ updates: Update[]; needsRestart: boolean }> {
    const entries = [...this.#entries()].map(([key, from]) => ({ key, from, ...parsePackage(key) }));
    const unknown = names.find((name) => !entries.some((entry) => entry.name === name));
    if (unknown) throw new UserError(`The notebook records no version of ${unknown}`);
    const newest = (request: PackageRequest): Promise<string[]> =>
      this.#platform.packages.newest(request, progress.signal);
    const updates: Update[] = [];
    for (const { key, from, name, range = "*" } of entries) {
      if (names.length > 0 && !names.includes(name)) continue;
      progress.show(`Looking up ${key} …`);
      const request = { alias: name, name, range };
      const [id = "", ...needs] = await newest(request);
      const version = id.slice(name.length + 1);
      const hadTypes = versionsAmong(from.dependencies, typesPackageFor(name)).length > 0;
      const to = entryOf(version, [...needs, ...(hadTypes ? await newest(typesRequestFor(request, version)) : [])]);
      updates.push({ key, from, to: isWithin(to, from) ? from : to });
    }
    for (const { key, to } of updates) this.#updated.set(key, to);
    await this.#place();
    return { updates, needsRestart: this.#isInUse && updates.some(({ from, to }) => from !== to) };
  }

  #entries(): Map<string, RecordedPackage> {
    return new Map([...this.#given, ...this.#used, ...this.#updated]);
  }

  /** Notebooks in one folder share their packages. One that records other versions than those gets a set of its own. */
  #place(): Promise<void> {
    if (this.#isInUse) return this.#placing;
    const { packages, directory } = this.#platform;
    const entries = [...this.#entries()].sort(([a], [b]) => (a < b ? -1 : 1));
    const isAtHand = async ([key, recorded]: [string, RecordedPackage]): Promise<boolean> => {
      const wanted = parsePackage(key);
      const installed = await this.#find(wanted, directory);
      if (!installed || !this.isOurs(installed)) return installed !== undefined;
      const entry = await this.#describe(wanted, installed, directory);
      return entry !== undefined && isWithin(entry, recorded);
    };
    return (this.#placing = this.#placing.then(async () => {
      packages.keepApart(undefined);
      // If the shared packages cannot be read, the notebook gets a set of its own.
      const found = await packages
        .settled()
        .then(() => Promise.all(entries.map(isAtHand)))
        .catch(() => [false]);
      const ids = entries.map(([key, { version, dependencies }]) => [key, version, dependencies]);
      if (found.includes(false)) packages.keepApart(bytesToHex(sha1(JSON.stringify(ids))).slice(0, 16));
      this.onMove?.();
    }));
  }

  #find(wanted: Wanted, directory: string): Promise<Installed | undefined> {
    return withSources(this.#platform.sources, () => this.#resolver.findPackage(wanted, directory));
  }

  /** Nothing for a linked package, or one under another's name: a registry could not give those again. */
  async #describe({ name }: Wanted, installed: Installed, directory: string): Promise<RecordedPackage | undefined> {
    const { alias, folder, manifest } = installed;
    if (!isInPackage(folder) || manifest.name !== name || !manifest.version) return undefined;
    const { packages } = this.#platform;
    const types = await this.#find({ name: typesPackageFor(alias), range: undefined }, directory);
    return entryOf(manifest.version, [
      ...(await packages.dependenciesOf(folder)),
      ...(types
        ? [`${types.manifest.name}@${types.manifest.version}`, ...(await packages.dependenciesOf(types.folder))]
        : []),
    ]);
  }
}

function entryOf(version: string, ids: string[]): RecordedPackage {
  return { version, ...(ids.length > 0 && { dependencies: [...new Set(ids)].sort() }) };
}

function isWithin(entry: RecordedPackage, other: RecordedPackage): boolean {
  return entry.version === other.version && (entry.dependencies ?? []).every((id) => other.dependencies?.includes(id));
}

export function describeUpdate({ key, from, to }: Update): string {
  if (from?.version !== to.version) return `${key} ${from?.version ?? "(not recorded)"} → ${to.version}`;
  return `${key} stays at ${to.version}${isWithin(to, from) ? "" : ", with newer dependencies"}`;
}
