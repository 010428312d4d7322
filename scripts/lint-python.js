// Lints the few Python files.
import { join } from "node:path";
import { run } from "./setup.js";
import { ensurePython } from "./tools.js";

const rules = ["--select=E,F,W,B", "--line-length=120"];
run(join(await ensurePython(), "ruff"), ["check", "--quiet", "--no-cache", ...rules, "lite", "scripts", "test"]);
