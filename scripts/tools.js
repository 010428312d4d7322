// Finds or installs the browsers, the Python packages and the VS Code that tests and benchmarks drive.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { npmInProject, run } from "./setup.js";

function onPath(names = ["chromium", "chromium-browser", "google-chrome"]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** As root on Debian. Anywhere else it ends with the advice. */
function installWithApt(packages, advice) {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) {
    console.error(advice);
    process.exit(1);
  }
  console.log(`Installing with apt-get: ${packages.join(", ")}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-qq", "-y", "--no-install-recommends", ...packages], { env });
}

const OTHER_ENGINES = {
  firefox: { packages: ["firefox-esr"], find: () => onPath(["firefox-esr", "firefox"]) },
  webkit: {
    packages: ["webkit2gtk-driver", "xvfb", "xauth"],
    find: () =>
      onPath(["xvfb-run"]) &&
      ["x86_64", "aarch64"]
        .flatMap((cpu) => ["4.1", "4.0"].map((api) => `/usr/lib/${cpu}-linux-gnu/webkit2gtk-${api}/MiniBrowser`))
        .find(existsSync),
  },
};

/** Returns the program of `firefox` or `webkit`. */
export function ensureEngine(name) {
  const { packages, find } = OTHER_ENGINES[name];
  const variable = name.toUpperCase();
  if (process.env[variable] || find()) return process.env[variable] || find();
  installWithApt(
    packages,
    `No ${name} was found. Install ${packages.join(", ")}, set ${variable} to its path, or choose other tests with --project.`,
  );
  return find();
}

export async function ensureChromium() {
  const found = process.env.CHROMIUM || onPath();
  if (found) return found;

  const { chromium } = await import("@playwright/test");
  const download = ["node_modules/playwright/cli.js", "install", "--no-shell", "chromium"];
  if (!existsSync(chromium.executablePath())) spawnSync(process.execPath, download, { stdio: "inherit" });
  if (existsSync(chromium.executablePath())) return chromium.executablePath();

  installWithApt(
    ["chromium"],
    "No Chromium was found, and none could be downloaded. Install one, or set CHROMIUM to its path.",
  );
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

/** code-server is VS Code with its window in a browser. It wants a newer Node than we do. Returns its command line. */
export function ensureCodeServer() {
  const folder = resolve(".cache/code-server");
  const node = `node-linux-${process.arch}`;
  const wanted = JSON.stringify({ private: true, dependencies: { [node]: "24", "code-server": "4.139.1" } });
  const [server, installed] = [join(folder, "node_modules/code-server"), join(folder, "installed.json")];
  if (!existsSync(installed) || readFileSync(installed, "utf8") !== wanted) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), wanted);
    // Its own install script would also compile addons, which only terminals and the like need.
    for (const part of [folder, join(server, "lib/vscode"), join(server, "lib/vscode/extensions")]) {
      npmInProject(["install", "--omit=dev", "--no-audit", "--no-fund"], part);
    }
    writeFileSync(installed, wanted);
  }
  return [join(folder, "node_modules", node, "bin/node"), server];
}
