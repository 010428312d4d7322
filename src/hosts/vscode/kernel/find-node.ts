import { execFile } from "node:child_process";
import { promisify } from "node:util";
import satisfies from "semver/functions/satisfies.js";
import manifest from "../../../../package.json" with { type: "json" };
import { codeOf, messageOf, UserError } from "../../../common/errors.ts";

export interface NodeProgram {
  path: string;
  env: NodeJS.ProcessEnv;
}

const { engines } = manifest;
const TIMEOUT_MS = 20_000;

/**
 * The Node that `setting` names, or else the one on the PATH, or else VS Code's own. A version manager may choose by
 * the folder, so the program is asked there which it is.
 */
export async function findNode(setting: string, cwd: string, inherited = process.env): Promise<NodeProgram> {
  const env = { ...inherited, ELECTRON_RUN_AS_NODE: undefined };
  try {
    const args = ["--print", "JSON.stringify([process.execPath, process.versions.node])"];
    const { stdout } = await promisify(execFile)(setting || "node", args, { cwd, env, timeout: TIMEOUT_MS });
    const [, path, version] = /^\[(".*"),"(\d+\.\d+\.\d+)(?:-[^"]*)?"\]$/m.exec(stdout) ?? [];
    if (!path || !version) throw new Error("it is not Node");
    if (!satisfies(version, engines.node)) throw new Error(`it is Node ${version}, and tsnb needs ${engines.node}`);
    return { path: JSON.parse(path), env };
  } catch (error) {
    // On the desktop this program is Electron, which would otherwise open a window.
    if (!setting) return { path: process.execPath, env: { ...env, ELECTRON_RUN_AS_NODE: "1" } };
    const cause = codeOf(error) === "ENOENT" ? "there is no such program" : messageOf(error).trim();
    throw new UserError(`the setting tsnb.node is "${setting}", but ${cause}`);
  }
}
