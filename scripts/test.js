// Sets up all that the tests need, then runs them. Arguments go to Playwright.
import { installAndBuild, run } from "./setup.js";
import { ensureChromium, ensurePython } from "./tools.js";

installAndBuild();
ensurePython();
const env = { ...process.env, CHROMIUM: await ensureChromium() };
run(process.execPath, ["node_modules/playwright/cli.js", "test", ...process.argv.slice(2)], { env });
