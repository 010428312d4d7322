import { closeBrackets } from "@codemirror/autocomplete";
import { indentUnit } from "@codemirror/language";
import { Compartment, type Extension, Prec } from "@codemirror/state";
import { ViewPlugin } from "@codemirror/view";
import type { ISettingRegistry } from "@jupyterlab/settingregistry";

/** Where JupyterLab keeps the settings of each kind of editor: a plugin, and a key. */
const SECTIONS = {
  all: ["@jupyterlab/codemirror-extension:plugin", "defaultConfig"],
  notebook: ["@jupyterlab/notebook-extension:tracker", "codeCellConfig"],
  console: ["@jupyterlab/console-extension:tracker", "promptCellConfig"],
  file: ["@jupyterlab/fileeditor-extension:plugin", "editorConfig"],
} as const;

/** JupyterLab's own defaults. Any other value was chosen, if only by whoever set up the site. */
const STOCK = { autoClosingBrackets: false, indentUnit: "4" };

const compartment = new Compartment();

/** Brackets that close and TypeScript's usual indent, each unless the user has a setting for it. No setting is written. */
export function typingDefaults(
  registry: ISettingRegistry | null,
  kind: "notebook" | "console" | "file",
  indent = "  ",
): Extension {
  const sections = [SECTIONS.all, SECTIONS[kind]];
  const isChosen = (option: keyof typeof STOCK): boolean =>
    sections.some(([plugin, key]) => {
      const { user, composite } = registry?.plugins[plugin]?.data ?? {};
      const [own, effective] = [user, composite].map((values) => Reflect.get(Object(values?.[key]), option) as unknown);
      return own !== undefined || (effective !== undefined && effective !== STOCK[option]);
    });
  const current = (): Extension => [
    isChosen("autoClosingBrackets") ? [] : closeBrackets(),
    isChosen("indentUnit") ? [] : Prec.high(indentUnit.of(indent)),
  ];

  const first = current();
  let latest = first;
  const follow = ViewPlugin.define((view) => {
    const apply = (): void => view.dispatch({ effects: compartment.reconfigure(latest) });
    const onChange = (_: unknown, plugin: string): void => {
      if (!sections.some(([id]) => id === plugin)) return;
      latest = current();
      apply();
    };
    registry?.pluginChanged.connect(onChange);
    // For a cell that is added after a change. An editor cannot be changed while it is being set up.
    if (latest !== first) queueMicrotask(apply);
    return { destroy: () => void registry?.pluginChanged.disconnect(onChange) };
  });
  return [compartment.of(first), follow];
}

/** The indent that a file has already. */
export function indentOf(text: string): string | undefined {
  return /^(?:\t| {2,8})(?=[^\s*])/m.exec(text)?.[0];
}
