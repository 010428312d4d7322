- name: completion of all kinds
  core: true
  files: { util/units.ts: "export const km = 1", notes.txt: "" }
  steps:
    - run: "const größe = { breite: 1, 'a-b': 2 }; class Kept { #own = 1; open = 2 }"
    - { complete: "grö‸", gives: größe }
    - { complete: "größe['a‸']", gives: "größe['a-b']" }
    - { complete: "new Kept().‸", gives: new Kept().open, never: new Kept().#own }
    - { complete: "const xs = []; { a: größe.br‸ }", gives: "const xs = []; { a: größe.breite }" }
    - { complete: "{ a: größe.br‸ }", gives: "{ a: größe.breite }" }
    - { complete: "// Math.fl‸", never: "// Math.floor" }
    - { complete: "import {} from './u‸'", gives: "import {} from './util/'" }
    - { complete: "import('./util/‸", gives: "import('./util/units.ts" }
    - { complete: "import { k‸ } from './util/units'", gives: "import { km } from './util/units'" }
    - { complete: "import fs from 'node:fs/p‸", gives: "import fs from 'node:fs/promises" }
    - { complete: "ben‸", gives: bench }
    - { complete: "%‸", gives: ["%ls", "%%bash"] }
    - { complete: "//tsnb:%%wri‸", gives: "//tsnb:%%writefile" }
    - { complete: "%rm Ke‸", gives: "%rm Kept" }
    - { complete: "%typecheck w‸", gives: "%typecheck warn" }
    - { complete: "%capture no‸", gives: "%capture notes.txt" }
    - { complete: "`\n%res‸", never: "`\n%reset" }
    - { complete: "%%bash\nMath.fl‸", never: "%%bash\nMath.floor" }

- name: help for a module of Node's that is yet to be imported
  core: true
  steps:
    - { complete: "path.extn‸", gives: "path.extname" }
    - { inspect: "assert.equ‸al", has: "actual" }
    - { complete: "const path = 'a'; path.toUpperC‸", gives: "const path = 'a'; path.toUpperCase" }
    - { run: "%ls", stdout: "Nothing is declared.\n" }

- name: the editor's help changes nothing
  core: true
  steps:
    - run: "let touched = 0; const trap = { get value() { return ++touched } }"
    - {
        complete: "%reset\ndeclare global { var ghost: 1 }\nconst drafted = 1; trap.value.toFi‸",
        gives: "%reset\ndeclare global { var ghost: 1 }\nconst drafted = 1; trap.value.toFixed",
      }
    - { inspect: "trap.val‸ue", has: number }
    - { run: "touched", result: "0" }
    - { run: "drafted", error: TS2304 }
    - { run: "ghost", error: TS2304 }

- name: inspection of calls, tags and commands
  core: true
  steps:
    - run: "/**\n * Adds.\n * @param b the second\n */\nfunction add(a: number, b: number) { return a + b }"
    - { inspect: "add(1, ‸)", has: ["add(a: number, b: number): number", "@param b the second"] }
    - { inspect: "add‸", has: Adds. }
    - { inspect: "add(Math.P‸I, 1)", has: circumference }
    - { inspect: "%r‸m x", has: "%rm NAME..." }
    - { inspect: "1 + ‸ 2", lacks: number }

- name: is_complete at the edges
  core: true
  steps:
    - { is_complete: "", status: complete }
    - { is_complete: "%ls\n{ a: 1, b: 2 }", status: complete }
    - { is_complete: "f(1, // note", status: incomplete }
    - { is_complete: "/* open", status: incomplete }
    - { is_complete: "[1].\n", status: incomplete }
    - { is_complete: "'open", status: invalid }
    - { is_complete: "!echo \\", status: incomplete }
    - { is_complete: "%%bash\necho (", status: incomplete }
    - { is_complete: "%%bash\necho (\n\n", status: complete }
