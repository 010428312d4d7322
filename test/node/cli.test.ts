import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { VERSION } from "../../src/common/version.ts";
import { jupyterDataFolder } from "../../src/hosts/node/disk/folders.ts";
import { CLI, exec, IS_WINDOWS, ROOT, succeed, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

const tsnb = (args, env = {}, cwd = undefined) =>
  exec(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });

test("help and version", async () => {
  expect((await tsnb(["--version"])).stdout).toBe(`${VERSION}\n`);
  expect((await tsnb(["--help"])).stdout).toContain("tsnb install [--sys-prefix | --prefix DIR] [--name NAME]");
  expect((await tsnb(["site", "--help"])).stdout).toContain("Usage: tsnb site OUT");
});

test("install and uninstall need no Python", async ({ folder }) => {
  const env = { PATH: "", JUPYTER_DATA_DIR: join(folder, "data"), VIRTUAL_ENV: join(folder, "venv") };
  for (const [args, place] of [
    [[], "data/kernels/tsnb"],
    [["--prefix", join(folder, "a b"), "--name", "Mine"], "a b/share/jupyter/kernels/mine"],
    [["--sys-prefix"], "venv/share/jupyter/kernels/tsnb"],
  ]) {
    expect((await tsnb(["install", ...args], env)).code).toBe(0);
    expect(readdirSync(join(folder, place))).toEqual(expect.arrayContaining(["kernel.json", "logo-64x64.png"]));
    const extension = join(folder, place, "../../labextensions/tsnb-editor");
    expect(readdirSync(extension)).toEqual(["install.json", "package.json", "schemas", "static"]);
    expect((await tsnb(["uninstall", ...args], env)).code).toBe(0);
    expect([existsSync(join(folder, place)), existsSync(extension)]).toEqual([false, false]);
  }
});

test("the editor's extension stays while any tsnb kernel does, and the wheel's is left alone", async ({ folder }) => {
  const run = (...args) => tsnb(args, { JUPYTER_DATA_DIR: folder });
  const manifest = join(folder, "labextensions/tsnb-editor/package.json");
  for (const args of [["install"], ["install", "--name", "other"], ["uninstall"]]) await run(...args);
  expect(existsSync(manifest)).toBe(true);
  await run("uninstall", "--name", "other");
  expect(existsSync(manifest)).toBe(false);

  writeFiles(folder, { "labextensions/tsnb-editor/package.json": "pip's" });
  for (const command of ["install", "uninstall"]) expect((await run(command)).code).toBe(0);
  expect(readFileSync(manifest, "utf8")).toBe("pip's");
});

test("where ZeroMQ's addon does not load, the kernel says so and the other commands work", async ({ folder }) => {
  for (const part of ["node", "web"]) cpSync(join(ROOT, "dist", part), join(folder, "dist", part), { recursive: true });
  const ports = ["shell", "iopub", "stdin", "control", "hb"].map((name, index) => [`${name}_port`, index + 1]);
  writeFiles(folder, {
    "package.json": '{ "type": "module" }',
    "node_modules/zeromq/index.js": 'throw new Error("No compatible addon\\nfound")',
    "connection.json": JSON.stringify({ transport: "ipc", ip: "here", key: "", ...Object.fromEntries(ports) }),
    "page.md": "```ts\n6 * 7\n```\n",
  });
  const run = (...args) => exec(process.execPath, ["dist/node/cli.js", ...args], { cwd: folder });
  for (const args of [
    ["install", "--prefix", "env"],
    ["kernel", "connection.json"],
  ]) {
    const { code, stderr } = await run(...args);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^tsnb: .* zeromq.*No compatible addon.*Linux.*\n$/)]);
  }
  expect(existsSync(join(folder, "env"))).toBe(false);
  expect((await run("run", "page.md")).stdout).toContain("42");
});

test("each system's data folder is Jupyter's", async () => {
  expect(jupyterDataFolder({ platform: "darwin", env: {}, home: "/Users/a" })).toBe("/Users/a/Library/Jupyter");
  expect(jupyterDataFolder({ platform: "win32", env: { APPDATA: "C:\\R" }, home: "C:\\" })).toBe("C:\\R\\jupyter");
  const settings = IS_WINDOWS
    ? [{ HOME: "C:\\nowhere", APPDATA: "C:\\nowhere\\Roaming" }]
    : [{ HOME: "/nowhere" }, { HOME: "/nowhere", XDG_DATA_HOME: "/xdg" }];
  for (const env of settings) {
    const real = await succeed("jupyter", ["--data-dir"], { env: { PATH: process.env.PATH, ...env } });
    expect(jupyterDataFolder({ platform: process.platform, env, home: env.HOME })).toBe(real.trim());
  }
});

test("mistakes get one line that names the cause, and nothing is lost", async ({ folder }) => {
  const precious = { "full/precious.txt": "mine", "kernels/python3/kernel.json": "{}" };
  writeFiles(folder, { ...precious, "broken.json": "{", "partial.json": '{"ip": "127.0.0.1", "key": ""}' });
  const env = { PATH: "", JUPYTER_DATA_DIR: folder, TSNB_CACHE_DIR: join(folder, "cache") };
  for (const [args, cause] of [
    [["dance"], 'unknown command "dance"'],
    [["install", "--nope"], "--nope"],
    [["install", "--name", "../x"], "no kernel name"],
    [["install", "--sys-prefix", "--prefix", "x"], "not both"],
    // Windows would make that folder.
    ...(IS_WINDOWS ? [] : [[["install", "--prefix", "/proc/nowhere"], "mkdir '/proc"]]),
    [["uninstall"], "no kernel is installed"],
    [["uninstall", "--name", "python3"], "not tsnb"],
    [["site"], "OUT is missing"],
    [["site", "full"], "not a tsnb site"],
    [["site", "out", "--contents", "absent"], "absent is not a folder"],
    [["site", "out"], "install Python 3.10"],
    [["kernel", "absent.json"], "ENOENT"],
    [["kernel", "broken.json"], "broken.json"],
    [["kernel", "partial.json"], "shell_port"],
  ]) {
    const { code, stderr } = await tsnb(args, env, folder);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^tsnb: .*\n$/)]);
    expect(stderr).toContain(cause);
  }
  for (const [name, text] of Object.entries(precious)) expect(readFileSync(join(folder, name), "utf8")).toBe(text);
});
