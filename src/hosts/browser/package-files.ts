import { dirname } from "pathe";
import type { Sources } from "../../common/files.ts";
import { encodeText } from "../../common/text.ts";
import type { Lock } from "../../modules/lock.ts";
import { Fetched, whenFetched } from "./mirror.ts";
import type { Outline, PackageStore } from "./package-store.ts";

export const PACKAGE_FOLDER = "/.packages";

interface Tree {
  /** With no bytes where only the tarball has them. */
  files: Map<string, Uint8Array | undefined>;
  folders: Set<string>;
}

/** The package's id if the folder is one's own, the name below `node_modules`, and the path within that. */
const LAYOUT = /^\/\.packages(?:\/(?!node_modules\b)([^/]+))?(?:\/node_modules(?:\/((?:@[^/]+\/)?[^/]+)(\/.*)?)?)?$/;

/** The id of the package that a real path lies in. */
export function idAt(path: string): string {
  return (LAYOUT.exec(path)?.[1] ?? "").replace(/^(@[^+]+)\+/, "$1/");
}

/** npm's flat folder lets a package find one that it never declared, and some count on that. A root is found higher up. */
function hoisted({ roots, packages }: Lock, name: string): string | undefined {
  if (Object.hasOwn(roots, name)) return undefined;
  return Object.keys(packages).find((id) => packages[id]?.release.name === name);
}

/**
 * Shows stored packages as folders, laid out as pnpm does. Each lives in `<id>/node_modules/<name>`, beside links to
 * its dependencies, and `node_modules` at the top has links to those that cells import.
 */
export function packageFiles(store: Pick<PackageStore, "lock" | "files" | "outline">): Sources {
  const locks = new Fetched(() => store.lock());
  async function unpacked(id: string): Promise<Map<string, Uint8Array> | undefined> {
    const release = (await store.lock()).packages[id]?.release;
    return release && store.files(release);
  }
  const tarballs = new Fetched(unpacked);
  const trees = new Fetched(async (id): Promise<Tree | undefined> => {
    const outline = await store.outline(id);
    const files = outline ? filesOf(outline) : await unpacked(id);
    const folders = new Set(["."]);
    for (let path of files?.keys() ?? []) while (!folders.has((path = dirname(path)))) folders.add(path);
    return files && { files, folders };
  });

  function linksOf(lock: Lock, owner: string | undefined): Record<string, string> {
    if (!owner) return lock.roots;
    const id = idAt(`${PACKAGE_FOLDER}/${owner}`);
    const entry = lock.packages[id];
    return entry ? { ...entry.links, [entry.release.name]: id } : {};
  }

  function locate(path: string): { real: string; id: string; inner: string } | { names: string[] } | undefined {
    const [whole, owner, alias, rest = ""] = LAYOUT.exec(path) ?? [];
    const lock = locks.get("");
    if (!whole || !lock) return undefined;
    const links = linksOf(lock, owner);
    if (!alias || /^@[^/]*$/.test(alias)) {
      const prefix = alias ? `${alias}/` : "";
      const below = Object.keys(links).filter((name) => name.startsWith(prefix));
      return below.length > 0
        ? { names: below.map((name) => name.slice(prefix.length).replace(/\/.*/, "")) }
        : undefined;
    }
    const id = Object.hasOwn(links, alias) ? (links[alias] as string) : owner && hoisted(lock, alias);
    const home = id && `${PACKAGE_FOLDER}/${id.replace("/", "+")}/node_modules/${lock.packages[id]?.release.name}`;
    return id ? { real: home + rest, id, inner: rest.slice(1).replace(/\/$/, "") || "." } : undefined;
  }

  return {
    kind(path) {
      const place = locate(path);
      if (!place || "names" in place || place.inner === ".") return place && "directory";
      const tree = trees.get(place.id);
      if (tree?.files.has(place.inner)) return "file";
      return tree?.folders.has(place.inner) ? "directory" : undefined;
    },
    read(path) {
      const place = locate(path);
      const files = place && "id" in place ? trees.get(place.id)?.files : undefined;
      if (!place || !("id" in place) || !files?.has(place.inner)) return undefined;
      return files.get(place.inner) ?? tarballs.get(place.id)?.get(place.inner);
    },
    list(path) {
      const place = locate(path);
      if (!place || "names" in place) return [...new Set(place?.names)];
      const { files = new Map<string, unknown>(), folders = [] } = trees.get(place.id) ?? {};
      const children = [...files.keys(), ...folders].filter((entry) => entry !== "." && dirname(entry) === place.inner);
      return children.map((entry) => entry.slice(entry.lastIndexOf("/") + 1));
    },
    realpath(path) {
      const place = locate(path);
      return place && "real" in place ? place.real : path;
    },
    fetchMissing: () => whenFetched([...locks.fetchMissing(), ...trees.fetchMissing(), ...tarballs.fetchMissing()]),
    refresh: () => locks.clear(),
  };
}

function filesOf({ paths, texts }: Outline): Tree["files"] {
  return new Map(
    paths.map((path) => [path, Object.hasOwn(texts, path) ? encodeText(texts[path] as string) : undefined]),
  );
}

export function isPackaged(path: string): boolean {
  return `${path}/`.startsWith(`${PACKAGE_FOLDER}/`);
}

/** The user's files, with the packages' folder among them. */
export function withPackages(own: Sources, packaged: Sources): Sources {
  const holder = (path: string): Sources => (isPackaged(path) ? packaged : own);
  return {
    kind: (path) => holder(path).kind(path),
    read: (path) => holder(path).read(path),
    stamp: (path) => holder(path).stamp?.(path),
    list: (path) => holder(path).list(path),
    realpath: (path) => holder(path).realpath(path),
    fetchMissing: () => whenFetched([own.fetchMissing(), packaged.fetchMissing()]),
    refresh: own.refresh,
  };
}
