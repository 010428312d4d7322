// Sets up all that the tests need, then runs them. Arguments go to Playwright.
import { installAndBuild, run } from "./setup.js";
import { ensureChromium, ensureEngine, ensurePython } from "./tools.js";

const isMore = process.argv[2] === "--more";
// Right after `npm test`, the build, the site and the kernel's installation need not be made again.
const isBuilt = isMore && process.argv[3] === "--built";
const args = process.argv.slice(2 + Number(isMore) + Number(isBuilt));
const given = args.join(" ");
// Tests that are asked for by name may be of either suite.
const suite = isMore ? "more" : args.length === 0 ? "quick" : "";
const env = { ...process.env, EXTRA_PROJECTS: given, SUITE: suite, IS_BUILT: isBuilt ? "yes" : "" };
const projects = [...given.matchAll(/--project[= ](\S+)/g)].map(([, name]) => name);
const isWanted = (project) => (projects.length === 0 && suite !== "quick") || projects.includes(project);

if (projects.join() === "unit") {
  installAndBuild({ isCore: true });
} else {
  // pip works while npm does.
  const python = ensurePython();
  if (!isBuilt) installAndBuild();
  await python;
  env.CHROMIUM = await ensureChromium();
  for (const engine of ["firefox", "webkit"].filter(isWanted)) env[engine.toUpperCase()] = ensureEngine(engine);
}
run(process.execPath, ["node_modules/playwright/cli.js", "test", ...args], { env });
