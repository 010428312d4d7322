import { relative } from "pathe";
import { isKnown } from "../../checker/bind.ts";
import { UserError } from "../../common/errors.ts";
import { fileError } from "../../common/files.ts";
import { installPackages } from "../compiler/install-packages.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";
import type { Effect } from "./effects.ts";
import { writeText } from "./write-text.ts";

/** Makes an effect real. */
export async function applyEffect(execution: Execution, effect: Effect): Promise<void> {
  const { notebook, steps } = execution;
  const { platform, state, compiler, runtime } = notebook;
  switch (effect.kind) {
    case "typecheck":
      compiler.settings.typecheck = effect.mode;
      break;
    case "options":
      compiler.settings.override(effect.options);
      break;
    case "directory":
      if ((await platform.files.stat(effect.path)).kind !== "directory") {
        throw fileError("ENOTDIR", "chdir", effect.path);
      }
      await runtime.configure({ directory: effect.path });
      steps.push(`process.chdir(${JSON.stringify(relative(state.directory, effect.path) || ".")});`);
      state.directory = effect.path;
      break;
    case "autoget":
      compiler.modules.autoget = effect.isOn;
      break;
    case "env":
      await runtime.configure({ env: { [effect.name]: effect.value } });
      steps.push(`process.env.${effect.name} = ${JSON.stringify(effect.value)};`);
      break;
    case "args":
      await runtime.configure({ args: effect.args });
      steps.push(`args.splice(${["0", "Infinity", ...effect.args.map((arg) => JSON.stringify(arg))].join(", ")});`);
      break;
    case "remove": {
      const unknown = effect.names.filter((name) => !isKnown(state.names, name));
      if (unknown.length > 0) throw new UserError(`Not declared: ${unknown.join(", ")}. Nothing was removed.`);
      state.remove(effect.names);
      await runtime.call("forget", effect.names);
      break;
    }
    case "reset": {
      const names = state.names.names();
      state.reset();
      compiler.checker.forgetAmbient();
      compiler.implicit.reset();
      await runtime.call("forget", names);
      break;
    }
    case "write":
      await writeText(platform.files, effect.path, effect.text, effect.appends);
      break;
    case "install":
      await installPackages(notebook, effect.packages, state.directory, progressLine(execution), execution);
  }
}
