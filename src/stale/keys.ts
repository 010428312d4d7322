/** Everything that one cell can leave for another has a key: its kind, a space, and its name. */
export type Key = `${Kind} ${string}`;

export type Kind =
  /** A name's declaration. */
  | "value"
  | "type"
  /** What a `let` or `var` holds now. */
  | "variable"
  /** The objects that one cell made for one name. Other names may share them. */
  | "objects"
  | "file"
  /** Where a person has put a widget. */
  | "widget"
  /** What a command such as `%cd` sets. */
  | "setting"
  /** What cells put into something of the host's, as in `process.env.MODE = "fast"`. It cannot be taken back. */
  | "global"
  | "result";

/** What `_` stands for. */
export const RESULT: Key = "result _";

export function kindOf(key: Key): Kind {
  return key.slice(0, key.indexOf(" ")) as Kind;
}

export function nameOf(key: Key): string {
  return key.slice((isObjects(key) || kindOf(key) === "widget" ? key.lastIndexOf(" ") : key.indexOf(" ")) + 1);
}

/** `name` is that of a variable which holds it. */
export function widgetKey(id: string, name = ""): Key {
  return `widget ${id} ${name}`;
}

/** Whether it can change with no cell having run. */
export function isOutside(key: Key): boolean {
  return key.startsWith("file ") || key.startsWith("widget ");
}

export function objectsKey(cell: string, name: string): Key {
  return `objects ${cell} ${name}`;
}

export function isObjects(key: Key): boolean {
  return key.startsWith("objects ");
}

export function isName(key: Key): boolean {
  return key.startsWith("value ") || key.startsWith("type ");
}
