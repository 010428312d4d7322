import { messageOf } from "../../common/errors.ts";
import type { FileKind } from "../../common/files.ts";
import type { Drive } from "../browser/drive.ts";

type Tree = { path: string; kind: FileKind }[];

/** A file, or a folder and then all that it holds, each after its parent. */
export async function listTree(drive: Drive, root: string): Promise<Tree> {
  const tree: Tree = [{ path: root, kind: (await drive.stat(root))?.kind ?? "file" }];
  for (const { path, kind } of tree) {
    if (kind === "directory") {
      tree.push(...(await drive.list(path)).map(({ name, kind }) => ({ path: `${path}/${name}`, kind })));
    }
  }
  return tree;
}

/** Moves all or nothing: the original only goes once the copy is whole. */
export async function moveByCopy(drive: Drive, tree: Tree, to: string): Promise<void> {
  const from = tree[0]?.path ?? "";
  const made: string[] = [];
  try {
    for (const { path, kind } of tree) {
      const target = to + path.slice(from.length);
      const isNew = !(await drive.stat(target));
      if (isNew) made.push(target);
      if (kind === "file") await drive.write(target, await drive.read(path));
      else if (isNew) await drive.makeDirectory(target);
    }
  } catch (error) {
    for (const path of made.reverse()) await drive.remove(path);
    throw new Error(`Cannot move ${from} to ${to}, so nothing was moved: ${messageOf(error)}`, { cause: error });
  }
  await drive.remove(from);
}
