- name: every kind of code is checked again, and nothing that has already run
  core: true
  steps:
    - run: "const rate = 2"
    - run: |
        class Till { private cash = 0; take(n: number) { this.cash += n * rate; return count(this) } }
        function count(till: Till) { return 1 }
    - run: "const api = { price: (n: number) => n * rate }, till = new Till()"
    - run: "const once = <F>(f: F) => f; const wrapped = once(() => rate * 2)"
    - run: "const apply = (f: () => number) => f(); const total = apply(() => rate * 2), list = [1].map((n) => n * rate)"
    - run: "const rate = 'two'"
      has: ["'Till', 'api', 'wrapped' no longer fit", "In[2]:1:67", "In[3]:1:41", "In[4]:1:57"]
      lacks: [total, list, private property]
    - { run: "total + list[0]", messages: [execute_result] }
    - { run: "till.take(1)", has: "reaches 'Till'", lacks: api }
    - { run: "const rate = 3; api.price(2)", result: "6", messages: [execute_result] }
    - { run: "till.take(1)", messages: [execute_result] }

- name: types follow through functions, objects and classes, and values keep theirs
  core: true
  steps:
    - run: "let setting = 1"
    - run: "const current = () => setting\ncurrent.calls = 0\nconst before = current()"
    - run: "function boxed() { return { setting, now: current() } }\nconst both = { was: setting, now: () => setting }"
    - run: "class Reader { #own = 1; read() { return setting } }\nconst reader = new Reader()"
    - run: "function use(r: Reader) { return r.read() }"
    - { run: "let setting = 'dark'", messages: [] }
    - { run: "boxed().now.toUpperCase() + boxed().setting.length + current.calls", result: "'DARK40'" }
    - { run: "before.toFixed(1) + both.was.toFixed() + both.now().length", result: "'1.014'" }
    - { run: "use(reader).length + use(new Reader()).length + reader.read().length", result: "12" }
    - { run: "const setting = [7]; current()[0]", result: "7" }
    - { run: "const early = current()[0]; const setting = true; early", result: "7" }
    - { run: "current() satisfies boolean", result: "true" }

- name: a type that follows can break its own users
  core: true
  steps:
    - run: "const setting = 1; const current = () => setting"
    - run: "function half() { return current() / 2 }"
    - { run: "const setting = 'dark'", has: ["'half' no longer", "In[2]:1:26"], lacks: "'current'" }
    - { run: "function half() { return current().length / 2 }\nhalf()", messages: [execute_result] }

- name: a literal matters where code can tell
  core: true
  steps:
    - run: "const mode = 'fast'; let turns = 0"
    - run: "function pick(m: 'fast' | 'slow') { return m }\nconst go = () => pick(mode), say = () => mode + '!', bump = () => turns++"
    - { run: "const mode = 'slow'", messages: [] }
    - { run: "const mode = 'other'", has: ["'go' no longer", TS2345], lacks: "'say'" }
    - { run: "const turns = 0", has: ["'bump'", TS2588] }

- name: a removed name is missed, even where a global has it too
  core: true
  steps:
    - run: "const performance = { now: () => 1 }"
    - run: "function when() { return performance.now() }"
    - { run: "%rm performance", has: ["'when'", "Cannot find name 'performance'.\n"] }
    - { run: "const performance = { now: () => 2 }", messages: [] }
    - { run: "when()", result: "2" }

- name: an edit to a module reaches the code that uses it
  core: true
  files: { rates.ts: "export const rate = 2", middle.ts: "export { rate } from './rates'" }
  steps:
    - run: "import { rate } from './middle'"
    - run: "const current = () => rate"
    - run: "function price(n: number) { return n * current() }"
    - run: "const total = price(2)"
    - run: "import { rate } from './middle'"
    - { run: "%stale", stdout: "No cell is stale.\n" }
    - run: "%%writefile rates.ts\nexport const rate = 'two'"
    - { run: "import './middle'", has: ["'price' no longer", "In[3]:1:40"] }
    - { run: "%stale", has: "In[4] (total): rate comes from a module that was edited" }
    - run: "%%writefile rates.ts\nexport const rate = 5"
    - { run: "import { rate } from './middle'\nprice(2)", result: "10", messages: [execute_result] }

- name: what type checking let through is not blamed on a later cell, and off is silent
  core: true
  steps:
    - run: "%typecheck warn\nconst rate = 2\nfunction price(): string { return rate.toString().length }"
    - { run: "const rate = 'two'", messages: [] }
    - run: "%typecheck off"
    - { run: "const rate = null", messages: [] }
    - { run: "() => price()", messages: [execute_result] }
    - { run: "%typecheck error\n() => price()", has: "reaches 'price'" }

- name: functions that infer from one another come to an end
  core: true
  steps:
    - run: "const b = () => 1"
    - run: "const a = () => [b()]"
    - { run: "const b = () => [a()]", messages: [] }
    - { run: "a.length", result: "0" }

- name: many broken functions are all named, with their places
  core: true
  steps:
    - run: "const k = 1\nconst a = () => -k * 2, b = () => k * 2, c = () => k * 2, d = () => k * 2, e = () => k * 2, f = () => k * 2\nconst g = () => k * 2"
    - { run: "const k = 'x'", has: ["'b', 'c', 'd', 'e', 'f', 'g' no longer fit", "In[1]:3:17 - in 'g', TS2362"] }
