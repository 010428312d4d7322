import { abortable } from "../../common/deferred.ts";
import { withSources } from "../../common/files.ts";
import type { Progress } from "../../common/platform.ts";
import { requestFor } from "../../modules/autoget.ts";
import type { Installed } from "../../modules/resolver.ts";
import { isTag, parsePackage } from "../../modules/specifiers.ts";
import type { Execution } from "../execution.ts";
import type { Parts } from "../notebook.ts";

/** Installs those of some packages, such as `zod@3`, that are not to be found from `directory`. */
export async function installPackages(
  { platform, compiler: { modules, implicit } }: Parts<"platform" | "compiler">,
  packages: string[],
  directory: string,
  progress: Progress,
  { print, warn }: Pick<Execution, "print" | "warn">,
): Promise<void> {
  const { signal } = progress;
  const { versions } = modules;
  await versions.prepare(progress);
  await abortable(platform.packages.settled(), signal);
  for (const wanted of packages.map(parsePackage)) {
    const find = (range?: string): Promise<Installed | undefined> =>
      withSources(platform.sources, () => modules.resolver.findPackage({ name: wanted.name, range }, directory));
    const [present, fitting] = [await find(), await find(wanted.range)];
    const label = `${wanted.name}@${present?.manifest.version}`;
    // Plain imports get it, so it is recorded under its name alone.
    const plain = { name: wanted.name, range: undefined };
    const asksAnew = wanted.range !== undefined && isTag(wanted.range);
    const request = { alias: wanted.name, name: wanted.name, range: wanted.range ?? "*" };
    // Running a notebook again must not need the network. A tag such as `latest` asks for a new look.
    if (present && fitting?.alias === wanted.name && !versions.isOtherThanRecorded(plain, present, request.range)) {
      print(`${label} is installed`);
      await versions.note(plain, directory);
      continue;
    }
    await abortable(modules.install(request, progress, asksAnew ? undefined : plain), signal);
    await versions.note(plain, directory, { isChosen: true });
    // After `%install name@next`, it is also installed under the alias that `import "npm:name@next"` looks for.
    if (asksAnew) {
      await abortable(modules.install(requestFor(wanted, true), { ...progress, show() {}, conclude() {} }), signal);
    }
    if (!present) continue;
    if (!versions.isOurs(present)) warn(`The notebook's own node_modules has ${label}, which plain imports get first.`);
    else if (implicit.packages.has(wanted.name)) {
      warn(`${label} was imported before. Restart the kernel to be rid of it.`);
    }
  }
}
