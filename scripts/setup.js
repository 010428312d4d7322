// What `npm start` and `npm test` need on a fresh clone. Imports nothing that npm installs.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

/** Runs a command with our own terminal, and stops the script if it fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { stdio: "inherit", ...options });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** During `npm install --global` from git, npm's own settings would send an install there too. */
export function npmInProject(args, cwd = ".") {
  const flags = ["--ignore-scripts", "--global=false", "--location=project", "--prefix=."];
  run("npm", [...args, ...flags], { cwd, shell: process.platform === "win32" });
}

export function installAndBuild({ isLockChecked = true, isCore = false } = {}) {
  const stamp = "node_modules/.package-lock.json";
  if (
    !existsSync("node_modules/esbuild") ||
    !existsSync(stamp) ||
    (isLockChecked && statSync(stamp).mtimeMs < statSync("package-lock.json").mtimeMs)
  ) {
    npmInProject(["ci", "--include=dev"]);
  }
  run(process.execPath, ["scripts/build.js", ...(isCore ? ["--core"] : [])]);
}
