import { defineConfig } from "@playwright/test";
import "./test/support/environment.ts";

export default defineConfig({
  testDir: "test",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: [["dot"], ["./test/support/tally.ts"]],
  use: { launchOptions: { executablePath: process.env.CHROMIUM } },
  projects: [
    { name: "unit", testDir: "test/unit" },
    { name: "node", testDir: "test/node", dependencies: ["install"] },
    { name: "browser", testDir: "test/browser", dependencies: ["install", "site"] },
    { name: "embed", testDir: "test/embed" },
    { name: "package", testDir: "test/package", dependencies: ["site"] },
    { name: "install", testMatch: "support/install.setup.ts" },
    { name: "site", testMatch: "support/site.setup.ts" },
  ],
});
