import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { run } from "../setup.js";

export const RELEASE = "b670283";

/** Builds an earlier commit, once, and gives its folder. */
export function buildCommit(commit) {
  const folder = `.cache/released/${commit}`;
  if (existsSync(`${folder}/dist`)) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], { input: execFileSync("git", ["archive", commit], { maxBuffer: 1e9 }) });
  run("npm", ["ci", "--silent"], { cwd: folder });
  return folder;
}
