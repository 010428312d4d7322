import { join } from "pathe";
import { fileError, withSources } from "../../common/files.ts";
import type { KeyValueStore, Platform } from "../../common/platform.ts";
import { decodeText } from "../../common/text.ts";
import { download } from "../../modules/download.ts";
import { dependenciesIn } from "../../modules/lock.ts";
import { BROWSER_TRAITS } from "./browser-traits.ts";
import { type Drive, filesOn } from "./drive.ts";
import type { AnswerRoute, Mailbox } from "./mailbox.ts";
import { mirror } from "./mirror.ts";
import { idAt, isPackaged, PACKAGE_FOLDER, packageFiles, withPackages } from "./package-files.ts";
import { openDatabase, type Outline, PackageStore, type Supply } from "./package-store.ts";
import { spawnRuntimeWorker } from "./spawn-runtime-worker.ts";
import { startEsbuild } from "./start-esbuild.ts";

/** What a page tells the kernel's worker. */
export interface PageSettings {
  /** The address of the folder that holds tsnb's files. */
  base: string;
  /** The notebook's folder among the page's files. */
  directory: string;
  /** Where its tsconfig.json is, if not there. */
  configFolder?: string | undefined;
  /** Tells apart the sites that share an origin, and so a storage. */
  site: string;
  /** In place of the registry that the files were built with. */
  registry?: string;
  /** For cells in a docs page, its address. */
  page?: string;
  /** Present where the page has a way to answer a worker that blocks. */
  answers?: AnswerRoute;
}

export function createBrowserPlatform(settings: PageSettings, drive: Drive, mailbox: Mailbox): Platform {
  const { base } = settings;
  const directory = join("/", settings.directory).replace(/(.)\/$/, "$1");
  const scope = join("/", settings.site, directory);
  const readAsset = async (name: string, init: RequestInit = {}): Promise<string> =>
    decodeText((await download(new URL(name, base).href, `tsnb's ${name}`, init)).bytes);

  const database = openDatabase();
  const readSupply = async (): Promise<Supply> => {
    const supply = JSON.parse(await readAsset("packages.json", { cache: "no-cache" })) as Supply;
    for (const { dist } of supply.shipped) dist.tarball = new URL(dist.tarball, base).href;
    return { ...supply, registry: settings.registry ?? supply.registry };
  };
  // An install looks at the site anew. What only spares work may be from the first look.
  const firstSupply = once(readSupply);
  const readOutlines = once(async (): Promise<Record<string, Outline>> => {
    const { outlines } = await firstSupply();
    return outlines ? JSON.parse(await readAsset(outlines, { cache: "no-cache" })) : {};
  });
  const outline = async (id: string): Promise<Outline | undefined> => (await readOutlines().catch(() => {}))?.[id];
  const store = new PackageStore(database, scope, readSupply, outline);
  const [own, packaged] = [mirror(drive), packageFiles(store)];
  const sources = withPackages(own, packaged);
  const files = filesOn(drive, own.refresh);
  let upgrading: Promise<void> | undefined;

  return {
    ...BROWSER_TRAITS,
    directory,
    configFolder: settings.configFolder,
    home: "/",
    page: settings.page,
    ownCode: base,
    sources,
    files: {
      ...files,
      async read(path) {
        const bytes = await (isPackaged(path) ? withSources(sources, () => sources.read(path)) : files.read(path));
        if (!bytes) throw fileError("ENOENT", "open", path);
        return bytes;
      },
    },
    packages: {
      folder: PACKAGE_FOLDER,
      bundles: withShippedBundles(database, firstSupply, readAsset),
      open: async () => {},
      settled: () => (upgrading ??= store.takeUpShipped().then(packaged.refresh, () => {})),
      install: (request, progress) => store.install(request, progress).finally(packaged.refresh),
      keepApart(name) {
        store.keepApart(name);
        packaged.refresh();
      },
      dependenciesOf: async (folder) => dependenciesIn(await store.lock(), idAt(folder)),
      newest: (request, signal) => store.newest(request, signal),
    },
    readAsset,
    loadEsbuild: once(() => startEsbuild(base)),
    startRuntime: (events) =>
      spawnRuntimeWorker(
        new URL("runtime.js", base),
        { directory, scope, answers: settings.answers, page: settings.page },
        mailbox,
        events,
      ),
  };
}

/** A failure is not kept, so the next call tries again. */
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

function withShippedBundles(
  database: KeyValueStore,
  readSupply: () => Promise<Supply>,
  read: (name: string) => Promise<string>,
): KeyValueStore {
  async function fetchBundle(key: string): Promise<unknown> {
    const file = (await readSupply()).bundles?.[key];
    const shipped = file && (JSON.parse(await read(file)) as { key: string; bundle: unknown });
    // A cache on the way may still have the file of an earlier site.
    if (!shipped || shipped.key !== key) return undefined;
    await database.setMany([[key, shipped.bundle]]).catch(() => {});
    return shipped.bundle;
  }
  return {
    ...database,
    get: async (key) =>
      (await database.get(key).catch(() => {})) ?? (key.startsWith("bundle/") ? fetchBundle(key) : undefined),
  };
}
