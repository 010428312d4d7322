- name: code with types and no semicolons means what it says
  core: true
  files: { lib.ts: "export const twice = (n: number) => n * 2\nexport type N = number" }
  steps:
    - run: |
        const a = [1] as number[]
        [a[0]] = [2]
        let b = a[0]! satisfies number
        import { twice, type N } from './lib'
        (() => b++)()
        type T = 1
        `x`.length
        class C<T>extends Array<T> implements Iterable<T> { declare gone: 1; f = () => twice(b) as N
          ["g"]() { return 1 as const } }
        function over(n: 1): 1
        function over(n: any) { const m = n
          twice(m)
          return m!in [0, 1] ? m : 0 }
        if (!b) for (;;) b = 1 as N
        else b += over(1)
        ;[b, new C().f(), new C().g(), Object.keys(new C()), 1!.toFixed()]
      result: "[ 4, 8, 1, [ 'f' ], '1' ]"
    - { run: "const x = 1\ntwice(x) as N", result: "2" }
    - { run: "String(<V,>(n: V, m?: number): V => twice(m!) ? n as V : n)", result: "'(n, m) => twice(m) ? n : n'" }
    - { run: "const wide = (n: number): number => (null as any).nope; wide(1)", error: "at wide (In[4]:1:" }

# Each engine has its own idea of which column to blame.
- name: a column counts the types that were taken out
  host: node
  steps:
    - { run: "const wide = (n: number): number => (null as any).nope; wide(1)", error: "In[1]:1:51" }

- name: a type and a value of one name do not hide each other inside a function
  core: true
  steps:
    - run: "const T = 1, Row = 2"
    - { run: "(<T,>(n: T) => { type Row = 0; return T + Row })(0)", result: "3" }

- name: a local class leaves the notebook's alone
  core: true
  files: { box.ts: "class Box { static of = 'module' }\nexport const made = Box.of" }
  steps:
    - run: "class Box { static of = 'notebook' }"
    - run: "%%\nclass Box { static of = 'local' }"
    - { run: "import { made } from './box'\n[made, Box.of]", result: "[ 'module', 'notebook' ]" }

- name: an enum made from other cells and modules is as in one file
  files:
    base.ts: "export enum Base { Word = 'w', Two = 2 }"
    made.ts: "import { Base } from './base'\nexport enum Made { Word = Base.Word, Two = Base.Two, Three }"
  steps:
    - run: "const enum K { S = 's', One = 1 }\nnamespace N { export enum E { T = 't' } export const u = 'u' }\nconst v = 'v'"
    - run: "enum All { s = 'x', A = K.S, B = N.E.T, C = N.u, D = v, E = `${v}!`, F = v + N.u, G = A, H = N.E['T'] }"
    - { run: "Object.entries(All).join(' ')", result: "'s,x A,s B,t C,u D,v E,v! F,vu G,s H,t'" }
    - { run: "enum Count { A = K.One, B, C }\nObject.entries(Count).join(' ')", result: "'1,A 2,B 3,C A,1 B,2 C,3'" }
    - run: "function inner() { enum L { A = K.S } return L }\nnamespace M { export enum L { A = v } }"
    - { run: "[inner(), M.L]", result: "[ { A: 's' }, { A: 'v' } ]" }
    - {
        run: "import { Made } from './made'\nObject.entries(Made).join(' ')",
        result: "'2,Two 3,Three Word,w Two,2 Three,3'",
      }
