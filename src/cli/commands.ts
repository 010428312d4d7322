import { parseArgs, type ParseArgsConfig } from "node:util";
import { messageOf, UserError } from "../common/errors.ts";
import { VERSION } from "../common/version.ts";

interface Command {
  usage: string;
  summary: string;
  run(args: string[], dist: URL): Promise<void>;
}

const KERNELSPEC_USAGE = "[--sys-prefix | --prefix DIR] [--name NAME]";
const KERNELSPEC_OPTIONS = {
  "sys-prefix": { type: "boolean" },
  prefix: { type: "string" },
  name: { type: "string" },
} as const;

const PACKAGE_USAGE = "[--package NAME@RANGE]... [--registry URL|none]";
const PACKAGE_OPTIONS = { package: { type: "string", multiple: true }, registry: { type: "string" } } as const;

const RUN_USAGE = "[--hide-code] [--set NAME=VALUE]... [--timeout SECONDS]";
const RUN_OPTIONS = {
  "hide-code": { type: "boolean" },
  set: { type: "string", multiple: true },
  timeout: { type: "string" },
} as const;

const CHECK_OPTIONS = {
  loose: { type: "boolean" },
  "list-skipped": { type: "boolean" },
  dom: { type: "boolean" },
  "tsx-errors": { type: "boolean" },
} as const;

// Each command loads its own code, so that none pays for the compiler unless it needs it.
const commands: Record<string, Command> = {
  run: {
    usage: `FILE... [--output OUT.ipynb|OUT.html]... ${RUN_USAGE}`,
    summary: "Run notebooks, and the TypeScript blocks of Markdown pages. Folders will do too.",
    async run(args, dist) {
      const { values, operands } = parse(
        args,
        { ...RUN_OPTIONS, output: { type: "string", multiple: true } },
        "FILE...",
      );
      const { runDocuments } = await import("./documents/run-documents.ts");
      await runDocuments(operands, values, dist);
      await keepBytecode();
    },
  },
  check: {
    usage: "FILE... [--loose] [--list-skipped] [--dom] [--tsx-errors]",
    summary: "Type-check the same files, and run no cell. --loose is for docs that were not written to compile.",
    async run(args, dist) {
      const { values, operands } = parse(args, CHECK_OPTIONS, "FILE...");
      const { checkDocuments } = await import("./documents/check-documents.ts");
      if (!(await checkDocuments(operands, values, dist))) process.exitCode = 1;
      await keepBytecode();
    },
  },
  publish: {
    usage: `FILE OUT ${RUN_USAGE} [--registry URL|none]`,
    summary: "Run a notebook or a Markdown page, and write it as a live page for any static host.",
    async run(args, dist) {
      const { values, operands } = parse(args, { ...RUN_OPTIONS, registry: { type: "string" } }, "FILE OUT");
      const { publish } = await import("./publish/publish.ts");
      await publish(operands[0] as string, operands[1] as string, values, dist);
      await keepBytecode();
    },
  },
  update: {
    usage: "FILE... [--package NAME]...",
    summary: "Move the versions of packages that notebooks record to the newest, and run no cell.",
    async run(args, dist) {
      const { values, operands } = parse(args, { package: PACKAGE_OPTIONS.package }, "FILE...");
      const { updateDocuments } = await import("./documents/update-documents.ts");
      await updateDocuments(operands, values.package ?? [], dist);
    },
  },
  install: {
    usage: KERNELSPEC_USAGE,
    summary: "Add the kernel, and its help for the editor, to Jupyter.",
    async run(args, dist) {
      const { installKernel } = await import("./kernelspec.ts");
      console.log(`Installed the kernel in ${await installKernel(parse(args, KERNELSPEC_OPTIONS).values, dist)}`);
    },
  },
  uninstall: {
    usage: KERNELSPEC_USAGE,
    summary: "Remove both from Jupyter.",
    async run(args) {
      const { uninstallKernel } = await import("./kernelspec.ts");
      console.log(`Removed ${await uninstallKernel(parse(args, KERNELSPEC_OPTIONS).values)}`);
    },
  },
  site: {
    usage: `OUT [--contents DIR] ${PACKAGE_USAGE}`,
    summary: "Write a static JupyterLite site with the kernel.",
    async run(args, dist) {
      const { values, operand } = parse(args, { contents: { type: "string" }, ...PACKAGE_OPTIONS }, "OUT");
      const { buildSite } = await import("./site.ts");
      await buildSite(operand, values, dist);
      console.log(`Wrote the site to ${operand}`);
    },
  },
  embed: {
    usage: `DIR ${PACKAGE_USAGE}`,
    summary: "Write the static files for live cells in a docs page.",
    async run(args, dist) {
      const { values, operand } = parse(args, PACKAGE_OPTIONS, "DIR");
      const { writeEmbed } = await import("./embed.ts");
      await writeEmbed(operand, values, dist);
      console.log(`Wrote tsnb-embed.js and its files to ${operand}`);
    },
  },
  wheel: {
    usage: `DIR ${PACKAGE_USAGE}`,
    summary: "Write the wheel jupyterlite-tsnb, for your own jupyter lite build.",
    async run(args, dist) {
      const { values, operand } = parse(args, PACKAGE_OPTIONS, "DIR");
      const { writeWheel } = await import("./wheel.ts");
      console.log(`Wrote ${await writeWheel(operand, values, dist)}`);
    },
  },
  vscode: {
    usage: "DIR",
    summary: "Write the extension for VS Code, which needs no Python and no Jupyter.",
    async run(args, dist) {
      const { operand } = parse(args, {}, "DIR");
      const { writeVsix } = await import("./vsix.ts");
      console.log(`Wrote ${await writeVsix(operand, dist)}`);
    },
  },
  kernel: {
    usage: "CONNECTION_FILE",
    summary: "Run the kernel. Jupyter does this for you.",
    async run(args, dist) {
      // Front ends may append arguments of their own, which are not ours to refuse.
      const { operand } = parse(args.slice(0, 1), {}, "CONNECTION_FILE");
      const { serveKernel } = await import("../hosts/node/jupyter/serve-kernel.ts");
      await serveKernel(operand, dist);
    },
  },
};

export async function runCli([name = "--help", ...args]: string[], dist: URL): Promise<void> {
  const isHelp = (arg: string): boolean => arg === "--help" || arg === "-h";
  if (name === "--version" || name === "-v") return console.log(VERSION);
  if (isHelp(name)) return console.log(help());
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) throw new UserError(`unknown command "${name}"; see tsnb --help`);
  if (args.some(isHelp)) return console.log(`Usage: tsnb ${name} ${command.usage}\n\n${command.summary}`);
  await command.run(args, dist);
}

function help(): string {
  const entries = Object.entries(commands).map(
    ([name, { usage, summary }]) => `  tsnb ${name} ${usage}\n      ${summary}`,
  );
  return ["A TypeScript kernel for Jupyter.", "", "Usage:", ...entries, "  tsnb --help | --version"].join("\n");
}

type Options = NonNullable<ParseArgsConfig["options"]>;
type Values<T extends Options> = ReturnType<typeof parseArgs<{ options: T }>>["values"];

/** So that the next start is faster, also for one who never starts the kernel. */
async function keepBytecode(): Promise<void> {
  (await import("../hosts/node/cached-compiler.ts")).saveBytecode();
}

function parse<T extends Options>(
  args: string[],
  options: T,
  operandName?: string,
): { values: Values<T>; operand: string; operands: string[] } {
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const names = operandName?.split(" ") ?? [];
    const [missing, extra] = [names.find((_, index) => !positionals[index]), positionals[names.length]];
    if (missing) throw new Error(`${missing.replace("...", "")} is missing`);
    if (extra !== undefined && !operandName?.endsWith("...")) throw new Error(`unexpected argument "${extra}"`);
    const empty = Object.entries(values).find(([, value]) => value === "");
    if (empty) throw new Error(`--${empty[0]} is empty`);
    return { values: values as Values<T>, operand: positionals[0] ?? "", operands: positionals };
  } catch (error) {
    throw new UserError(`${messageOf(error).replace(/\.\s.*/s, "")}; see tsnb --help`);
  }
}
