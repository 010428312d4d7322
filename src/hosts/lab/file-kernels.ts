import type { JupyterFrontEnd } from "@jupyterlab/application";
import type { ISessionContext } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import type { Kernel, Session } from "@jupyterlab/services";
import { EDITOR_FEATURE } from "../../common/editor-help.ts";
import { KERNEL_NAME } from "../../common/version.ts";
import type { HelpSource } from "../../editor/help-source.ts";
import { askerOf } from "./ask-kernel.ts";

type Connection = Session.ISessionConnection;

/** Finds a kernel to ask about a file: that of a notebook or console, which has its packages, or else one of its own. */
export class FileKernels {
  readonly #app: JupyterFrontEnd;
  /** By folder. */
  readonly #own = new Map<string, Promise<Connection | undefined>>();
  readonly #askers = new WeakMap<Kernel.IKernelConnection, HelpSource["ask"]>();

  constructor(app: JupyterFrontEnd) {
    this.#app = app;
  }

  /** Gives its session's path too. */
  async for(file: string): Promise<{ ask: HelpSource["ask"]; path: string } | undefined> {
    await this.#app.serviceManager.kernelspecs.ready;
    const session = this.#nearest(file) ?? (await this.#ownIn(PathExt.dirname(file)));
    const kernel = session?.kernel;
    if (!kernel || !(EDITOR_FEATURE in (await kernel.info))) return undefined;
    const ask = this.#askers.get(kernel) ?? askerOf(kernel);
    this.#askers.set(kernel, ask);
    return { ask, path: session.path };
  }

  shutDown(): void {
    for (const starting of this.#own.values()) starting.then((session) => session?.shutdown()).catch(() => {});
    this.#own.clear();
  }

  /** The names that tsnb is installed under. */
  #names(): string[] {
    const specs = Object.values(this.#app.serviceManager.kernelspecs.specs?.kernelspecs ?? {});
    return specs.flatMap((spec) => {
      const words = [spec?.name, spec?.display_name, ...(spec?.argv ?? [])].join(" ");
      return spec?.language === "typescript" && words.includes(KERNEL_NAME) ? [spec.name] : [];
    });
  }

  /** In the file's folder, or one above. */
  #nearest(file: string): Connection | undefined {
    const names = this.#names();
    const folderOf = ({ path }: Connection): string => path.slice(0, path.lastIndexOf("/") + 1);
    return [...this.#app.shell.widgets("main")]
      .flatMap((widget) => (widget as { sessionContext?: ISessionContext }).sessionContext?.session ?? [])
      .filter(
        (session) =>
          isAlive(session) && names.includes(session.kernel?.name ?? "") && file.startsWith(folderOf(session)),
      )
      .sort((a, b) => folderOf(b).length - folderOf(a).length)[0];
  }

  /** Each caller waits for the one before it. An older question that reached the kernel last would outdate the newest. */
  #ownIn(folder: string): Promise<Connection | undefined> {
    // One that could not start is not tried again at each key.
    const next =
      this.#own.get(folder)?.then((session) => (session && !isAlive(session) ? this.#start(folder) : session)) ??
      this.#start(folder);
    this.#own.set(folder, next);
    return next;
  }

  async #start(folder: string): Promise<Connection | undefined> {
    const [name] = this.#names();
    if (!name) return undefined;
    // Always the same path, so that a page that is loaded again finds the kernel that it left on a server.
    const path = PathExt.join(folder, "Help for TypeScript files");
    const options = { path, name: PathExt.basename(path), type: "file", kernel: { name } };
    return this.#app.serviceManager.sessions
      .startNew(options, { kernelConnectionOptions: { handleComms: false } })
      .catch((error: unknown) => void console.warn("tsnb could not start a kernel to help with files", error));
  }
}

function isAlive({ isDisposed, kernel }: Connection): boolean {
  return !isDisposed && kernel !== null && !kernel.isDisposed && kernel.status !== "dead";
}
