- name: a member of a global block can be edited beside other declarations
  core: true
  steps:
    - { cell: a, run: "declare global { interface Box { size: number } }\nconst first = 1" }
    - { cell: a, run: "declare global { interface Box { size: string } var extra: 1 }\nconst second = first" }
    - { run: "const box: Box = { size: 'big' }; box.size.length + first + second", result: "5" }
    - { run: "const wrong: Box = { size: 1 }", error: TS2322 }
    # The replaced cell is still needed for its class.
    - run: "class Key { #id = 1 }\ndeclare global { interface Lock { key: Key; turns: number } var one: 1, two: 2 }"
    - run: "declare global { interface Lock { turns: string } var one: 'one' }\nconst key = new Key()"
    - { run: "const fits = (lock: Lock): [Key, string, 'one', 2] => [lock.key, lock.turns, one, two]" }
    - { run: "const same: Lock['key'] = key; const other: Lock['key'] = {}", error: TS2741 }
    # A refused cell replaces nothing.
    - { run: "declare global { interface Box { size: boolean } }\nconst no: 1 = 2", error: TS2322, lacks: TS2717 }
    - { run: "const still: Box = { size: '' }" }
    - run: "declare global { interface Box { size: 7 } }\nconst seven = 7\n%%\nconst after: Box = { size: seven }"

- name: every kind of ambient declaration can be declared again
  core: true
  steps:
    - run: |
        declare global {
          interface Kit { get(): number; on(event: "a"): 1; field: number; [key: number]: number }
          interface Pair<T> { left: T }
          type Alias = number
          const fixed: number
          function pick(n: number): number
          namespace Outer.Inner { interface Deep { a: number; b: number } }
          class Made { static count: number; count: number }
          enum Level { Low, High }
        }
    - run: |
        declare global {
          interface Kit { get(): string; on(event: "b"): 2; field(): void; [key: number]: string }
          interface Pair<A, B> { left: A; right: B }
          interface Alias { n: 1 }
          const fixed: string
          function pick(s: string): string
          namespace Outer.Inner { interface Deep { "a": string } }
          class Made { count: string }
          enum Level { Low, Top }
        }
    - run: |
        const kit = (k: Kit): [string, 1, 2, void, string] => [k.get(), k.on("a"), k.on("b"), k.field(), k[0]]
        const deep = (d: Outer.Inner.Deep): [string, number] => [d.a, d.b]
        const rest = (p: Pair<1, 2>, a: Alias, m: Made): [2, 1, string] => [p.right, a.n, m.count]
        const values = (): [string, number, string, Level] => [fixed, pick(1), pick(""), Level.Top]

- name: a member of a module's augmentation can be edited beside other declarations
  core: true
  files: { shapes.ts: "export interface Shape { name: string }\nexport const unit = 1" }
  steps:
    - run: "import { unit, type Shape } from './shapes'\ndeclare module './shapes' { interface Shape { sides: number; area: number } }"
    - run: 'declare module "./shapes" { interface Shape { sides: string } }'
    - { run: "const shape: Shape = { name: '', sides: 'three', area: unit }; shape.sides", result: "'three'" }
    - { run: "const flat: Shape = { name: '', sides: '' }", error: [TS2741, area] }
    - run: "declare global { var drawn: Shape }"
    - run: "%tsconfig noImplicitReturns=true"
    - { run: "const count = (): number => drawn.sides", error: TS2322 }
