import { defineConfig } from "@playwright/test";
import "./test/support/environment.ts";

/** What `npm test` runs, by a test's project, file and title. `npm run test:more` runs all else. */
const QUICK = [
  /\bunit unit.(?!(?:fuzz|leaks|long-scripts|large-files|check-agrees|stale-promise|(?:\w+-)?model)\.test)/,
  /\bembed embed.cases\.test\.ts conformance (?:cells|display|modules|state)\.yaml/,
  /\bembed embed.(?:widgets|views)\.test/,
  /\bbrowser browser.interface\.test/,
];
const SETUP = /\.setup\.ts/;

export default defineConfig({
  testDir: "test",
  ...(process.env.SUITE === "quick" && { grep: [...QUICK, SETUP] }),
  ...(process.env.SUITE === "more" && { grepInvert: process.env.IS_BUILT ? [...QUICK, SETUP] : QUICK }),
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: [["dot"], ["./test/support/tally.ts"]],
  // With no graphics card, emulating one is much slower than drawing without.
  use: { launchOptions: { executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] } },
  // The longest tests first, so that neither worker is left waiting at the end.
  projects: [
    { name: "site", testMatch: "support/site.setup.ts" },
    { name: "install", testMatch: "support/install.setup.ts" },
    { name: "embed", testDir: "test/embed" },
    { name: "firefox", testDir: "test/engines" },
    { name: "webkit", testDir: "test/engines", testIgnore: "firefox.test.ts" },
    { name: "unit", testDir: "test/unit" },
    { name: "package", testDir: "test/package", dependencies: ["site"] },
    { name: "browser", testDir: "test/browser", dependencies: ["install", "site"] },
    { name: "node", testDir: "test/node", dependencies: ["install"] },
    // These fetch much, and only run when they are asked for.
    ...["real-packages", "generators"]
      .filter((name) => process.env.EXTRA_PROJECTS?.includes(name))
      .map((name) => ({ name, testDir: `test/${name}`, timeout: 600_000 })),
    ...(process.env.EXTRA_PROJECTS?.includes("vscode")
      ? [
          { name: "vsix", testMatch: "vscode/extension.setup.ts", timeout: 600_000 },
          { name: "vscode", testDir: "test/vscode", dependencies: ["vsix"], timeout: 600_000 },
        ]
      : []),
  ],
});
