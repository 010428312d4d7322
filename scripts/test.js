// Sets up all that the tests need, then runs them. Arguments go to Playwright.
import { installAndBuild, run } from "./setup.js";
import { ensureChromium, ensureEngine, ensurePython } from "./tools.js";

// pip works while npm does.
const python = ensurePython();
installAndBuild();
await python;
const env = { ...process.env, CHROMIUM: await ensureChromium() };
const given = process.argv.slice(2).join(" ");
env.EXTRA_PROJECTS = given;
for (const engine of ["firefox", "webkit"]) {
  if (!given.includes("--project") || given.includes(engine)) env[engine.toUpperCase()] = ensureEngine(engine);
}
run(process.execPath, ["node_modules/playwright/cli.js", "test", ...process.argv.slice(2)], { env });
