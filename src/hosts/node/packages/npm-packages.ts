import { existsSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { join } from "pathe";
import { lock } from "proper-lockfile";
import { codeOf, UserError } from "../../../common/errors.ts";
import type { PackageRequest, Packages } from "../../../common/platform.ts";
import { makeFolder } from "../disk/make-folder.ts";
import { inScratchFolder } from "../disk/scratch-folder.ts";
import { dependenciesOnDisk, withPreferred } from "./exact-versions.ts";
import { withSettingsOf } from "./npm-settings.ts";
import { npm, type NpmResult } from "./npm.ts";

/** npm's own waits between tries add up to over a minute. Without `--save`, one install would remove another. */
export const FLAGS = [
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--json",
  "--no-global",
  "--save",
  "--fetch-retries=2",
  "--fetch-retry-mintimeout=500",
  "--fetch-retry-factor=4",
];

interface LockEntry {
  /** Only where it differs from the folder's. */
  name?: string;
  version: string;
  optional?: boolean;
  inBundle?: boolean;
}

const CAUSES: [code: RegExp, cause: string][] = [
  [/^E404$/, "the registry has no such package"],
  [/^ETARGET$/, "the registry has no such version"],
  [/^E(401|403)$/, "the registry refused the request"],
  [/^(EINTEGRITY|Z_\w+|TAR_\w+)$/, "the tarball is damaged"],
  [
    /^(ENOTFOUND|EAI_AGAIN|ECONN\w+|ETIMEDOUT|ENETUNREACH|EHOSTUNREACH)$/,
    "the registry cannot be reached; is the network down?",
  ],
];

/** Packages that npm installs in a folder of ours, with the user's own npm settings. */
export function createPackages(shared: string, notebookFolder: string): Packages {
  let folder = shared;

  async function open(): Promise<void> {
    makeFolder(folder, 0o700);
    // Without one, npm would look for a project in the folders above.
    const manifest = join(folder, "package.json");
    if (!existsSync(manifest)) {
      await writeFile(manifest, `${JSON.stringify({ private: true, description: notebookFolder })}\n`);
    }
  }

  /** Is there while npm works. If it stays, npm was killed, and the folder must be put back as its manifest has it. */
  const marker = (): string => join(folder, ".installing");

  const npmInstall = (args: string[], signal?: AbortSignal): Promise<NpmResult> =>
    withSettingsOf(notebookFolder, (settings) =>
      npm(["install", ...FLAGS, ...settings, ...args], { cwd: folder, signal }),
    );

  async function repair(): Promise<void> {
    if (!existsSync(marker())) return;
    await npmInstall(["--prefer-offline"]);
    await rm(marker(), { force: true });
  }

  async function exclusively(action: () => Promise<void>, signal?: AbortSignal): Promise<void> {
    const release = await acquire(folder, signal);
    await repair().then(action).finally(release);
  }

  return {
    get folder() {
      return folder;
    },
    open,
    keepApart: (name) => void (folder = name ? `${shared}-${name}` : shared),
    dependenciesOf: async (root) => dependenciesOnDisk(root),
    newest: (request, signal) =>
      withSettingsOf(notebookFolder, (settings) =>
        inScratchFolder((work) => resolveIn(work, request, ["--prefer-online", ...settings], signal)),
      ),
    settled: async () => (existsSync(marker()) ? exclusively(async () => {}) : undefined),
    async install(request, { signal, show }) {
      await open();
      const exactly = request.preferred ? ["--save-exact"] : [];
      let seconds = 0;
      const ticker = setInterval(() => show(`Fetching ${request.name} (${(seconds += 5)} s) …`), 5000);
      const install = async (): Promise<void> => {
        await writeFile(marker(), "");
        const { code, stdout, stderr } = await withPreferred(folder, request, () =>
          npmInstall([...exactly, specOf(request)], signal),
        );
        await rm(marker());
        if (code !== 0) throw installError(request, stdout, stderr);
      };
      await exclusively(install, signal).finally(() => clearInterval(ticker));
    },
  };
}

/** The ids that npm would install in the empty folder `work`, the package's own first. It fetches no tarball. */
export async function resolveIn(
  work: string,
  request: PackageRequest,
  flags: string[],
  signal?: AbortSignal,
): Promise<string[]> {
  await writeFile(join(work, "package.json"), "{}");
  const how = ["--package-lock-only", "--package-lock", "--no-legacy-peer-deps", "--lockfile-version=3"];
  // A notebook runs anywhere, so this system must not rule a package out.
  const args = ["install", ...how, ...FLAGS, "--force", ...flags, specOf(request)];
  const { code, stdout, stderr } = await withPreferred(work, request, () => npm(args, { cwd: work, signal }));
  if (code !== 0) throw installError(request, stdout, stderr);
  const { packages } = JSON.parse(await readFile(join(work, "package-lock.json"), "utf8")) as {
    packages: Record<string, LockEntry>;
  };
  const ids = [`node_modules/${request.alias}`, ...Object.keys(packages)].flatMap((path) => {
    const { name = path.split("node_modules/").at(-1), version, optional, inBundle } = packages[path] as LockEntry;
    return path === "" || optional || inBundle ? [] : [`${name}@${version}`];
  });
  return [...new Set(ids)];
}

function specOf({ alias, name, range }: PackageRequest): string {
  return alias === name ? `${name}@${range}` : `${alias}@npm:${name}@${range}`;
}

/** Notebooks in one folder share their packages, and npm does not expect company. */
async function acquire(folder: string, signal?: AbortSignal): Promise<() => Promise<void>> {
  for (;;) {
    try {
      return await lock(folder, { onCompromised() {} });
    } catch (error) {
      if (codeOf(error) !== "ELOCKED") throw error;
      await sleep(200, undefined, { signal });
    }
  }
}

export function installError({ name, range }: PackageRequest, stdout: string, stderr: string): Error {
  const code = /"code": "(\w+)"/.exec(stdout)?.[1] ?? /code (\w+)/.exec(stderr)?.[1] ?? "";
  const summary = /"summary": (".*")/.exec(stdout)?.[1];
  const detail = (summary ? String(JSON.parse(summary)) : stderr).trim().split("\n")[0];
  const cause = CAUSES.find(([pattern]) => pattern.test(code))?.[1] ?? "npm failed";
  return Object.assign(new UserError(`Cannot install ${name}@${range}: ${cause} (${code}: ${detail})`, "ImportError"), {
    code,
  });
}
