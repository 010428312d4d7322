import { CHECK, type DebugMap, type HookedFunction, OFF, RECORD, type Site } from "../debug-map.ts";
import type { Settings } from "../orders.ts";

/** What a script hands over when it starts. */
export interface ScriptAccess {
  /** Its top-level variables that are not the notebook's. */
  own: object;
  imports: object;
  /** Takes one flag for each site. */
  setFlags(flags: number[]): void;
}

export type HookedScript = DebugMap & ScriptAccess;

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
  #settings: Settings = { isOn: false, breakpoints: {}, watched: [], pausesOnUncaught: false };
  #isStepping = false;

  add(map: DebugMap): void {
    if (this.#scripts.has(map.firstSite)) return;
    const script = { ...map, own: {}, imports: {}, setFlags() {} };
    this.#scripts.set(map.firstSite, script);
    for (const [index, site] of map.sites.entries()) {
      this.#places.set(map.firstSite + index, { script, site, hooked: map.functions[site.owner] as HookedFunction });
    }
  }

  open(script: HookedScript, access: ScriptAccess): void {
    this.#setFlags(Object.assign(script, access));
  }

  placeOf(site: unknown): Place {
    return this.#places.get(site as number) as Place;
  }

  arm(settings: Settings, isStepping: boolean): void {
    if (settings === this.#settings && isStepping === this.#isStepping) return;
    [this.#settings, this.#isStepping] = [settings, isStepping];
    for (const script of this.#scripts.values()) this.#setFlags(script);
  }

  hasBreakpoint({ script, site }: { script: DebugMap; site: Site }): boolean {
    const { isOn, breakpoints } = this.#settings;
    return (
      isOn &&
      (site.kind === "debugger" ||
        (site.kind === "statement" && (breakpoints[script.path]?.includes(site.line) ?? false)))
    );
  }

  #setFlags(script: HookedScript): void {
    const usual = this.#settings.isOn && this.#settings.pausesOnUncaught ? RECORD : OFF;
    const checks = (site: Site): boolean => this.#isStepping || this.hasBreakpoint({ script, site });
    script.setFlags(script.sites.map((site) => (checks(site) ? CHECK : usual)));
  }
}
