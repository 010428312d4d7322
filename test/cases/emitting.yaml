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
