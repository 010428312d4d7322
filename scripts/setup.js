// What `npm start` and `npm test` need on a fresh clone. Imports nothing that npm installs.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

/** Runs a command with our own terminal, and stops the script if it fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { stdio: "inherit", ...options });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export function installAndBuild() {
  const stamp = "node_modules/.package-lock.json";
  if (!existsSync(stamp) || statSync(stamp).mtimeMs < statSync("package-lock.json").mtimeMs) {
    run("npm", ["ci", "--ignore-scripts", "--include=dev"], { shell: process.platform === "win32" });
  }
  run(process.execPath, ["scripts/build.js"]);
}
