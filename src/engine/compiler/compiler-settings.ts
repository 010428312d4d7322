import { relative } from "pathe";
import type ts from "typescript";
import { readText, type Sources, withSources } from "../../common/files.ts";
import type { Platform } from "../../common/platform.ts";
import { combineOptions, readTsconfig, type Tsconfig } from "../../checker/tsconfig.ts";
import { describeProblems } from "../errors/failure.ts";

export const TYPECHECK_MODES = ["error", "warn", "off"] as const;
export type TypecheckMode = (typeof TYPECHECK_MODES)[number];

/** The compiler options: ours, under those of the notebook's tsconfig.json, under those of `%tsconfig`. */
export class CompilerSettings {
  options: ts.CompilerOptions = combineOptions();
  typecheck: TypecheckMode = "error";
  /** Whether a cell has been refused for its types yet. */
  hasRefused = false;
  readonly #platform: Platform;
  readonly #onChange: (options: ts.CompilerOptions) => void;
  #file: Tsconfig | undefined;
  #overrides: ts.CompilerOptions = {};
  #unreported: Tsconfig["faults"] = [];

  constructor(platform: Platform, onChange: (options: ts.CompilerOptions) => void) {
    this.#platform = platform;
    this.#onChange = onChange;
  }

  override(options: ts.CompilerOptions): void {
    this.#overrides = { ...this.#overrides, ...options };
    this.#combine();
  }

  get overrides(): ts.CompilerOptions {
    return this.#overrides;
  }

  clearOverrides(): void {
    this.#overrides = {};
    this.#combine();
  }

  /** The options as they would be with other overrides, and with the tsconfig.json that some `sources` have. */
  optionsWith(overrides: ts.CompilerOptions, sources?: Sources): ts.CompilerOptions {
    const { directory, configFolder = directory } = this.#platform;
    return combineOptions((sources ? readTsconfig(sources, configFolder) : this.#file)?.options ?? {}, overrides);
  }

  /** Takes in any edit to tsconfig.json. */
  async refresh(): Promise<void> {
    const { sources, directory: own, configFolder: directory = own } = this.#platform;
    const file = await withSources(sources, () => {
      const isCurrent = this.#file && [...this.#file.texts].every(([path, text]) => readText(sources, path) === text);
      return isCurrent ? undefined : readTsconfig(sources, directory);
    });
    if (!file) return;
    this.#file = file;
    this.#unreported = file.faults;
    this.#combine();
  }

  /** Describes what is wrong with tsconfig.json, once for each edit. */
  takeFaults(): string[] {
    return this.#unreported.splice(0).flatMap(({ path, text, problem }) => {
      return describeProblems({ label: relative(this.#platform.directory, path), text }, [problem], "warning");
    });
  }

  #combine(): void {
    const options = combineOptions(this.#file?.options ?? {}, this.#overrides);
    if (JSON.stringify(options) !== JSON.stringify(this.options)) this.#onChange((this.options = options));
  }
}
