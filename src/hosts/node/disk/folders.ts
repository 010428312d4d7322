import { createHash } from "node:crypto";
import { homedir } from "node:os";
import { posix, resolve, win32 } from "node:path";

export interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

function thisSystem(): System {
  return { platform: process.platform, env: process.env, home: homedir() };
}

/** Where Jupyter looks for a user's own kernels, as `jupyter --data-dir` prints it. */
export function jupyterDataFolder({ platform, env, home }: System = thisSystem()): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  const usesPlatformDirs = !/^(no|n|false|off|0|0\.0)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? "no");
  if (platform === "darwin") {
    return posix.join(home, "Library", usesPlatformDirs ? "Application Support" : "", "Jupyter");
  }
  if (platform === "win32" && usesPlatformDirs) {
    return win32.join(env.LOCALAPPDATA || win32.join(home, "AppData", "Local"), "Jupyter");
  }
  if (platform !== "win32") return posix.join(env.XDG_DATA_HOME || posix.join(home, ".local", "share"), "jupyter");
  return env.APPDATA ? win32.join(env.APPDATA, "jupyter") : win32.join(home, ".jupyter", "data");
}

/** The user's own folder for all that tsnb keeps. */
export function cacheFolder({ platform, env, home }: System = thisSystem()): string {
  if (env.TSNB_CACHE_DIR) return env.TSNB_CACHE_DIR;
  if (platform === "win32") return win32.join(env.LOCALAPPDATA || win32.join(home, "AppData", "Local"), "tsnb");
  const usual = platform === "darwin" ? posix.join(home, "Library", "Caches") : posix.join(home, ".cache");
  return posix.join(env.XDG_CACHE_HOME || usual, "tsnb");
}

/** Our folder of one kind for the notebooks in `directory`. */
export function folderFor(kind: "packages" | "values", directory: string): string {
  return resolve(cacheFolder(), kind, createHash("sha256").update(directory).digest("hex").slice(0, 32));
}
