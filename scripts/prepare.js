// npm runs this after `npm install` in a clone, and before it packs or installs from git.
import { lstatSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { installAndBuild } from "./setup.js";

/**
 * To prepare a package from git, npm runs `npm install` in a temporary clone. Under `npm install --global` that inner
 * install is global too: it installs nothing, and leaves a link to the clone where the package is about to go, so
 * that the package is lost with the clone. It also throws away what was there, which is why dist/ has all that
 * the package needs, and package.json no dependencies.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global_prefix: prefix } = process.env;
  if (!isFromGit || !prefix) return;
  const target = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "tsnb");
  if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(target) !== realpathSync(".")) {
    return;
  }
  rmSync(target);
  mkdirSync(target);
}

undoGlobalLink();
installAndBuild({ isLockChecked: false });
