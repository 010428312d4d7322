// The logic for Windows and macOS, on any system.
import { expect, test } from "@playwright/test";
import { realPath } from "../../src/hosts/node/disk/disk-files.ts";
import { jupyterDataFolder } from "../../src/hosts/node/disk/folders.ts";
import { npmCommand } from "../../src/hosts/node/packages/npm.ts";

test("a mapped drive keeps its letter, and other paths their true case", () => {
  const finder = (native) => Object.assign((path) => path, { native: () => native });
  expect(realPath("Z:\\work", finder("\\\\server\\share\\work"))).toBe("Z:/work");
  expect(realPath("c:\\work", finder("C:\\Work"))).toBe("C:/Work");
});

test("on Windows, npm's script is found along the PATH, so that no shell is needed", () => {
  const script = "D:\\tools\\node_modules\\npm\\bin\\npm-cli.js";
  const system = { execPath: "C:\\bare\\node.exe", platform: "win32", env: { PATH: "C:\\Windows;D:\\tools" } };
  expect(npmCommand(system, (path) => path === script)).toEqual([system.execPath, script]);
});

test("JUPYTER_PLATFORM_DIRS moves Jupyter's folder as it does for Jupyter", () => {
  const folder = (platform, home, value) =>
    jupyterDataFolder({ platform, home, env: { JUPYTER_PLATFORM_DIRS: value } });
  expect(folder("darwin", "/Users/a", "1")).toBe("/Users/a/Library/Application Support/Jupyter");
  expect(folder("darwin", "/Users/a", "Off")).toBe("/Users/a/Library/Jupyter");
  expect(folder("win32", "C:\\a", "1")).toBe("C:\\a\\AppData\\Local\\Jupyter");
  expect(folder("linux", "/home/a", "1")).toBe("/home/a/.local/share/jupyter");
});
