// Finds or installs the browser and the Python packages that tests and benchmarks drive.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { run } from "./setup.js";

function onPath() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export async function ensureChromium() {
  const found = process.env.CHROMIUM || onPath();
  if (found) return found;

  const { chromium } = await import("@playwright/test");
  const download = ["node_modules/playwright/cli.js", "install", "--no-shell", "chromium"];
  if (!existsSync(chromium.executablePath())) spawnSync(process.execPath, download, { stdio: "inherit" });
  if (existsSync(chromium.executablePath())) return chromium.executablePath();

  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) {
    console.error("No Chromium was found, and none could be downloaded. Install one, or set CHROMIUM to its path.");
    process.exit(1);
  }
  console.log("No Chromium was found, and none could be downloaded. Installing Debian's package with apt-get.");
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-qq", "-y", "chromium"], { env });
  return onPath();
}

/** Returns the environment's folder of programs. */
export async function ensurePython() {
  const folder = resolve(".cache/python");
  const bin = join(folder, process.platform === "win32" ? "Scripts" : "bin");
  const [wanted, installed] = ["test/requirements.txt", join(folder, "requirements.txt")];
  if (!existsSync(installed) || readFileSync(installed, "utf8") !== readFileSync(wanted, "utf8")) {
    run(process.platform === "win32" ? "python" : "python3", ["-m", "venv", folder]);
    const pip = spawn(join(bin, "python"), ["-m", "pip", "install", "--quiet", "-r", wanted], { stdio: "inherit" });
    const [status] = await once(pip, "exit");
    if (status !== 0) process.exit(status ?? 1);
    copyFileSync(wanted, installed);
  }
  return bin;
}
