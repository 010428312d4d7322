import { CHECK, type DebugMap, type HookedFunction, OFF, RECORD, type Site } from "../../common/debug-map.ts";
import type { Settings } from "../orders.ts";

export interface HookedScript extends DebugMap {
  /** One for each site, which its hook reads. */
  flags: Uint8Array;
  /** Its top-level variables that are not the notebook's, and its imports. */
  own: object;
  imports: object;
}

export interface Place {
  script: HookedScript;
  site: Site;
  hooked: HookedFunction;
}

/** The scripts that have hooks, and which of those are armed. */
export class HookedScripts {
  /** By the number of the site. */
  readonly #places = new Map<number, Place>();
  readonly #scripts = new Map<number, HookedScript>();
  #settings: Settings = { isOn: false, breakpoints: {}, pausesOnUncaught: false };
  #isStepping = false;

  add(map: DebugMap): void {
    if (this.#scripts.has(map.firstSite)) return;
    const script = { ...map, flags: new Uint8Array(map.sites.length), own: {}, imports: {} };
    this.#scripts.set(map.firstSite, script);
    for (const [index, site] of map.sites.entries()) {
      this.#places.set(map.firstSite + index, { script, site, hooked: map.functions[site.owner] as HookedFunction });
    }
    this.#setFlags(script);
  }

  placeOf(site: unknown): Place {
    return this.#places.get(site as number) as Place;
  }

  arm(settings: Settings, isStepping: boolean): void {
    if (settings === this.#settings && isStepping === this.#isStepping) return;
    [this.#settings, this.#isStepping] = [settings, isStepping];
    for (const script of this.#scripts.values()) this.#setFlags(script);
  }

  hasBreakpoint({ script, site }: Pick<Place, "script" | "site">): boolean {
    const { isOn, breakpoints } = this.#settings;
    return (
      isOn &&
      (site.kind === "debugger" ||
        (site.kind === "statement" && (breakpoints[script.path]?.includes(site.line) ?? false)))
    );
  }

  #setFlags(script: HookedScript): void {
    const usual = this.#settings.isOn && this.#settings.pausesOnUncaught ? RECORD : OFF;
    for (const [index, site] of script.sites.entries()) {
      const checks = (this.#isStepping && site.line > 0) || this.hasBreakpoint({ script, site });
      script.flags[index] = checks ? CHECK : usual;
    }
  }
}
