- name: list, remove and reset
  steps:
    - run: "const alpha = 1; function beta() {}; interface Gamma {}"
    - { run: "%ls", has: [alpha, beta, Gamma] }
    - run: "%rm alpha"
    - { run: "alpha", error: TS2304 }
    - { run: "%list", has: beta, lacks: alpha }
    - { run: "%rm nothing", error: nothing }
    - run: "%reset"
    - { run: "beta", error: TS2304 }

- name: main keeps its declarations to itself and takes arguments
  steps:
    - {
        run: "const kept = 2\n%% --who 'a b'\nconst local = 3\nconsole.log(kept * local, args.join('|'))",
        stdout: "6 --who|a b\n",
      }
    - { run: "kept", result: "2" }
    - { run: "local", error: TS2304 }
    - run: "%args x y"
    - run: "function show() { console.log(args.join()) }"
    - { run: "%exec show", stdout: "x,y\n" }

- name: init runs a function before each later cell
  steps:
    - run: "let turns = 0; function tick() { turns++ }"
    - run: "%init tick"
    - { run: "turns", result: "1" }
    - { run: "turns", result: "2" }

- name: commands hide in comments, and not in strings
  steps:
    - run: "//tsnb:%env COLOUR teal"
    - { run: "process.env.COLOUR", result: "'teal'" }
    - { run: "const t = `\n%reset\n!ls\n`\nt.length", result: "12" }
    - { run: "const done = false\n!done", result: "true" }
    - { run: "7\n% 4", result: "3" }
    - { run: "%rest", error: "%reset" }

- name: type checking can be relaxed
  steps:
    - run: "%typecheck warn"
    - { run: "const n: number = 'x'; n", result: "'x'", has: TS2322 }
    - run: "%typecheck off"
    - { run: "const m: number = 'y'; m", result: "'y'", lacks: TS2322 }

- name: tsconfig beside the notebook
  files:
    tsconfig.json: "\uFEFF{ // comment\r\n \"compilerOptions\": { \"noUncheckedIndexedAccess\": true, }, }"
  steps:
    - { run: "const xs = [7, 8]; const first: number = xs[0]", error: TS2322 }
    - run: "%tsconfig noUncheckedIndexedAccess=false"
    - run: "const xs = [7, 8]; const first: number = xs[0]"

- name: shell, in words that bash and cmd.exe share
  host: node
  steps:
    - { run: "!echo one&& echo two", has: [one, two], lacks: echo }
    - run: "%env WHO world"
    - { run: '!node -p "process.env.WHO"', stdout: "world\n" }
    - { run: "%%script node -\nconsole.log(6 * 7)", stdout: "42\n" }
    - { run: "!exit 3", error: code 3 }

- name: shell
  host: node
  posix: true
  steps:
    - { run: "!echo one \\\n two", stdout: "one two\n" }
    - run: "%env WHO world"
    - { run: "%%bash\nfor w in $WHO; do echo $w; done", stdout: "world\n" }
    - { run: "!exit 3", error: "3" }
    - { run: "%with_inputs\n!read x; echo got $x", stdin: [pear], has: got pear }

- name: shell in a browser says why not
  host: browser
  steps:
    - { run: "!ls", error: browser }

- name: writefile, capture and cd
  steps:
    - run: "import { readFile, mkdir } from 'node:fs/promises'\nawait mkdir('sub')"
    - run: "%cd sub"
    - run: "%%writefile note.txt\nfirst\n"
    - run: "%%writefile -a note.txt\nsecond\n"
    - { run: "%capture out.txt\nconsole.log('seen')", stdout: "seen\n" }
    - run: "%cd .."
    - {
        run: "console.log(await readFile('sub/note.txt', 'utf8') + await readFile('sub/out.txt', 'utf8'))",
        stdout: "first\nsecond\nseen\n\n",
      }

- name: tests and benchmarks
  steps:
    - { run: "%test\ntest('adds', () => assert.equal(1 + 1, 2))", has: adds }
    - { run: "%test\ntest('breaks', async () => assert.deepEqual([1], [2]))", error: [], has: breaks, lacks: adds }
    - { run: "%test\nbench('root', () => Math.sqrt(2))", has: [root, /op] }

- name: export writes a program that runs by itself
  host: node
  steps:
    - run: "function f() { return 1 }"
    - run: "const list: number[] = []"
    - run: "function f() { return 20 }"
    - run: "list.push(f(), 22)"
    - run: "console.log('sum', list[0] + list[1])"
    - run: "%export --bundle main.mjs"
    - { run: "!node main.mjs", stdout: "sum 42\n" }

- name: help
  steps:
    - { run: "%help", mime: text/markdown, has: ["%reset", "%wasm", "%%cache"] }

- name: "export: a module is imported after the environment is set"
  host: node
  files: { cfg.ts: "export const mode = process.env.TSNB_CASE_MODE" }
  steps:
    - run: "%env TSNB_CASE_MODE=fast"
    - { run: "import { mode } from './cfg.ts'\nconsole.log(mode)", stdout: "fast\n" }
    - run: "%export --bundle out.mjs\n%env TSNB_CASE_MODE=other"
    - { run: "!node out.mjs", stdout: "fast\n" }

- name: "export: a replaced class keeps its name"
  host: node
  steps:
    - run: "class Dog { n = 1 }\nconsole.log(new Dog().constructor.name)"
    - run: class Dog { n = 2 }
    - run: "%export --bundle out.mjs"
    - { run: "!node out.mjs", stdout: "Dog\n" }

- name: "export: a numbered name is not captured by a parameter"
  host: node
  steps:
    - run: const x = 1
    - { run: "console.log([5].map((x_1) => x_1 + x))", stdout: "[ 6 ]\n" }
    - run: const x = 2
    - run: "%export --bundle out.mjs"
    - { run: "!node out.mjs", stdout: "[ 6 ]\n" }
