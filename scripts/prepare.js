// npm runs this after `npm install` in a clone, and before it packs or installs from git.
import { lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installAndBuild, npmInProject } from "./setup.js";

/**
 * To prepare a package from git, npm runs `npm install` in a temporary clone. Under `npm install --global` that inner
 * install is global too: it installs nothing, and leaves a link to the clone where the package is about to go, so
 * that the package is lost with the clone. This gives that place, if it has happened.
 */
function findGlobalLink() {
  const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global_prefix: prefix } = process.env;
  if (!isFromGit || !prefix) return undefined;
  const target = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "tsnb");
  const isLink = lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink && realpathSync(target) === realpathSync(".") ? target : undefined;
}

/**
 * The link has also replaced the dependencies that the outer install had unpacked there, so they are fetched again.
 * The outer install then unpacks the package around them, and runs their install scripts.
 */
function undoGlobalLink(target) {
  rmSync(target);
  mkdirSync(target);
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(join(target, "package.json"), JSON.stringify({ dependencies }));
  npmInProject(["install", "--no-package-lock", "--no-audit", "--no-fund"], target);
}

const link = findGlobalLink();
if (link) undoGlobalLink(link);
installAndBuild({ isLockChecked: false });
