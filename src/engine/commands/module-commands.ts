import { UserError } from "../../common/errors.ts";
import { describeUpdate } from "../compiler/package-versions.ts";
import { progressLine } from "../output/progress-line.ts";
import { type Command, pathsOf } from "./command.ts";

export const moduleCommands: Command[] = [
  {
    names: ["%autoget", "%noautoget"],
    help: "Whether an import fetches a package that is not installed. It does by default.",
    effects: ({ line }) => [{ kind: "autoget", isOn: line.name === "%autoget" }],
  },
  {
    names: ["%install"],
    usage: "NAME[@RANGE]...",
    help: "Installs packages with their types. Their install scripts do not run.",
    arity: [1, Infinity],
    effects: ({ words }) => [{ kind: "install", packages: words }],
  },
  {
    names: ["%update"],
    usage: "[NAME...]",
    help: "Moves the versions that the notebook records, of these packages or of all, to the newest.",
    arity: [0, Infinity],
    async run(call) {
      const progress = progressLine(call);
      const { updates, needsRestart } = await call.notebook.compiler.modules.versions.update(call.words, progress);
      progress.conclude(updates.map(describeUpdate).join("\n") || "The notebook records no package.");
      if (needsRestart) call.warn("Restart the kernel to use the new versions.");
    },
  },
  {
    names: ["%track"],
    usage: "[PATH...]",
    help: "Lists the files whose edits the next import picks up. A path adds a file or folder, such as a linked package.",
    arity: [0, Infinity],
    completes: "paths",
    async run(call) {
      const {
        platform,
        compiler: { modules },
      } = call.notebook;
      for (const path of pathsOf(call)) {
        await platform.files.stat(path);
        modules.watched.choose(platform.sources.realpath(path), true);
      }
      call.print(
        modules.watched
          .list()
          .map((path) => modules.labelOf(path) || ".")
          .join("\n") || "No file is tracked.",
      );
    },
  },
  {
    names: ["%untrack"],
    usage: "PATH...",
    help: "Keeps a file, or those in a folder, as they were last imported.",
    arity: [1, Infinity],
    completes: "paths",
    async run(call) {
      const {
        platform,
        compiler: { modules },
      } = call.notebook;
      for (const path of pathsOf(call).map(platform.sources.realpath)) {
        const isTracked = modules.watched.list().some((other) => `${other}/`.startsWith(`${path}/`));
        if (!isTracked && !modules.watched.choiceFor(path)) {
          throw new UserError(`${modules.labelOf(path)} is not tracked`);
        }
        modules.watched.choose(path, false);
      }
    },
  },
];
