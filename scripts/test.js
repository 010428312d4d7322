// Sets up all that the tests need, then runs them. Arguments go to Playwright.
import { installAndBuild, run } from "./setup.js";
import { ensureChromium, ensureEngine, ensurePython } from "./tools.js";

const given = process.argv.slice(2).join(" ");
const env = { ...process.env, EXTRA_PROJECTS: given };
const projects = [...given.matchAll(/--project[= ](\S+)/g)].map(([, name]) => name);
const isWanted = (project) => projects.length === 0 || projects.includes(project);

if (projects.join() === "unit") {
  installAndBuild({ isCore: true });
} else {
  // pip works while npm does.
  const python = ensurePython();
  installAndBuild();
  await python;
  env.CHROMIUM = await ensureChromium();
  for (const engine of ["firefox", "webkit"].filter(isWanted)) env[engine.toUpperCase()] = ensureEngine(engine);
}
run(process.execPath, ["node_modules/playwright/cli.js", "test", ...process.argv.slice(2)], { env });
