import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../common/errors.ts";
import { cacheFolder } from "../hosts/node/disk/folders.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";

const ADVICE = "install Python 3.10 or later with its venv module (on Debian or Ubuntu: apt install python3-venv)";

export interface VirtualEnvironment {
  folder: string;
  python: string;
}

/** A private virtual environment with these requirements, made on first use. */
export function ensureEnvironment(requirementsFile: string): VirtualEnvironment {
  const hash = createHash("sha256").update(readFileSync(requirementsFile)).digest("hex").slice(0, 12);
  const environment = environmentIn(join(cacheFolder(), `python-${hash}`));
  if (existsSync(environment.python)) return environment;

  const system = findPython();
  console.error(`Installing JupyterLite in ${environment.folder} (once) ...`);
  makeFolder(cacheFolder(), 0o700);
  // Made aside and moved into place, so that a broken-off or concurrent run leaves no half environment.
  const draft = environmentIn(mkdtempSync(`${environment.folder}-`));
  try {
    runPython(system, ["-m", "venv", draft.folder], `cannot make a virtual environment; ${ADVICE}`);
    runPython(draft.python, ["-m", "pip", "install", "--quiet", "-r", requirementsFile], "cannot install JupyterLite");
    if (!existsSync(environment.python)) {
      rmSync(environment.folder, { recursive: true, force: true });
      renameSync(draft.folder, environment.folder);
    }
  } finally {
    rmSync(draft.folder, { recursive: true, force: true });
  }
  return environment;
}

export function runPython(python: string, args: string[], failure: string, cwd?: string): void {
  const { status, stdout, stderr, error } = spawnSync(python, args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  if (status === 0) return;
  const lastLine = error?.message ?? (stderr.trim() || stdout.trim()).split("\n").at(-1);
  throw new UserError(`${failure}: ${lastLine}`);
}

function environmentIn(folder: string): VirtualEnvironment {
  return { folder, python: join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python") };
}

function findPython(): string {
  const check = ["-c", "import sys; sys.exit(sys.version_info < (3, 10))"];
  const found = ["python3", "python", "py"].find((name) => spawnSync(name, check).status === 0);
  if (!found) throw new UserError(`building a site needs Python, and none fit was found; ${ADVICE}`);
  return found;
}
