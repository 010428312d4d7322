import { abortable } from "../../common/deferred.ts";
import { UserError } from "../../common/errors.ts";
import { withSources } from "../../common/files.ts";
import { requestFor } from "../../modules/autoget.ts";
import type { Installed } from "../../modules/resolver.ts";
import { isTag, parsePackage } from "../../modules/specifiers.ts";
import { progressLine } from "../output/progress-line.ts";
import { type Call, type Command, pathsOf } from "./command.ts";

export const moduleCommands: Command[] = [
  {
    names: ["%autoget", "%noautoget"],
    help: "Whether an import fetches a package that is not installed. It does by default.",
    run: ({ notebook, line }) => void (notebook.compiler.modules.autoget = line.name === "%autoget"),
  },
  {
    names: ["%install"],
    usage: "NAME[@RANGE]...",
    help: "Installs packages with their types. Their install scripts do not run.",
    arity: [1, Infinity],
    run: install,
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
      for (const path of await pathsOf(call)) {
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
      for (const path of (await pathsOf(call)).map(platform.sources.realpath)) {
        const isTracked = modules.watched.list().some((other) => `${other}/`.startsWith(`${path}/`));
        if (!isTracked && !modules.watched.choiceFor(path)) {
          throw new UserError(`${modules.labelOf(path)} is not tracked`);
        }
        modules.watched.choose(path, false);
      }
    },
  },
];

async function install({ notebook, words, signal, emit, print, warn }: Call): Promise<void> {
  const { platform, state } = notebook;
  const { modules, implicit } = notebook.compiler;
  const progress = progressLine({ signal, emit });
  await abortable(platform.packages.settled(), signal);
  for (const wanted of words.map(parsePackage)) {
    const find = (range?: string): Promise<Installed | undefined> =>
      withSources(platform.sources, () => modules.resolver.findPackage({ name: wanted.name, range }, state.directory));
    const [present, fitting] = [await find(), await find(wanted.range)];
    const label = `${wanted.name}@${present?.manifest.version}`;
    // Running a notebook again must not need the network. A tag such as `latest` asks for a new look.
    if (present && fitting?.alias === wanted.name) {
      print(`${label} is installed`);
      continue;
    }
    await abortable(
      modules.install({ alias: wanted.name, name: wanted.name, range: wanted.range ?? "*" }, progress),
      signal,
    );
    // So that `npm:name@tag` finds it too.
    if (wanted.range && isTag(wanted.range)) {
      await abortable(modules.install(requestFor(wanted, true), { ...progress, show() {}, conclude() {} }), signal);
    }
    if (!present) continue;
    const isOurs = present.folder.startsWith(platform.sources.realpath(platform.packages.folder));
    if (!isOurs) warn(`The notebook's own node_modules has ${label}, which plain imports get first.`);
    else if (implicit.packages.has(wanted.name)) {
      warn(`${label} was imported before. Restart the kernel to be rid of it.`);
    }
  }
}
