- name: the list gives kind, type and cell
  core: true
  steps:
    - { run: "%ls", stdout: "Nothing is declared.\n" }
    - run: "let n = 1; function f(a: string) { return [a] }\ntype T = 'a' | 'b'"
    - run: "interface P { x: 1 }"
    - run: "%ls"
      stdout: |
        Types
          T: "a" | "b"  // In[2]
          P: { x }  // In[3]
        Functions
          f: (a: string) => string[]  // In[2]
        Variables
          n: number  // In[2]

- name: what is removed is gone for earlier functions too
  core: true
  steps:
    - run: "const a = 1, b = 2, get = () => a"
    - { run: "%rm b nope", error: nope }
    - { run: "%rm a\nb", result: "2" }
    - { run: "get()", error: a is not defined }

- name: commands only start between statements
  core: true
  steps:
    - { run: "/*\n%reset\n*/ const flag = true, size = 4", messages: [] }
    - { run: "const both = flag &&\n!flag\nboth", result: "false" }
    - { run: "function f() {\n!undeclared\n}", error: TS2304 }
    - { run: "9\n  %size", result: "1" }
    - { run: "+1 + 1\n!== size", result: "true" }
    - { run: "!!flag", result: "true" }
    - { run: "![flag].some(x =>\n  Number.isNaN(x))", result: "true" }
    - { run: "const g = () => 1\n%args\n(2)", result: "2" }
    - { run: "%args\n%args a \\\n b\nconst n: string = 1", error: "In[9]:4:7" }
    - { run: "args", result: "[ 'a', 'b' ]" }

- name: commands as Windows leaves them
  core: true
  steps:
    - { run: "\uFEFF%args a \\\r\n b\r\n//tsnb:%env K v\r\nargs + process.env.K!\r\n", result: "'a,bv'" }
    - {
        run: "%args C:\\temp\\new 'x y' \"q\\\"\" a\\ b ''\nargs",
        result: "[ 'C:\\\\temp\\\\new', 'x y', 'q\"', 'a b', '' ]",
      }

- name: a bad command says why, and nothing runs
  core: true
  steps:
    - { run: "%args set\n%typechek off", error: "Did you mean %typecheck" }
    - { run: "args", result: "[]" }
    - { run: "%typecheck maybe", error: [maybe, "Usage: %typecheck [error|warn|off]"] }
    - { run: "%capture -z x", error: ["-z", "Usage: %capture [-a] FILE"] }
    - { run: "%rm", error: "Usage: %rm NAME..." }
    - { run: "%args 'open", error: never closed }
    - { run: "%cd $UNSET_NAME", error: $UNSET_NAME is not set }
    - { run: "%cd absent", error: [ENOENT, absent] }
    - { run: "%tsconfig strct=true", error: strict }
    - { run: "%tsconfig strict=7", error: boolean }
    - { run: "%tsconfig module=amd", error: cannot be set }
    - { run: "%exec absent", error: [TS2304, "1:7"] }

- name: local code may hide what is memorized
  core: true
  steps:
    - { run: "const x = 1, get = () => x\n%main\nconst x = 'local'; [x, get()]", result: "[ 'local', 1 ]" }
    - { run: "const y = 1\n%%\nconst wrong: string = y", error: TS2322 }
    - { run: "y", error: TS2304 }
    - { run: "%exec sum 2 3\nasync function sum() { return Number(args[0]) + Number(args[1]) }", result: "5" }

- name: init functions are listed, mended and removed
  core: true
  steps:
    - { run: "%init greet\nfunction greet() { console.log('hi') }", stdout: "" }
    - { run: "%init", stdout: "greet\n" }
    - { run: "// nothing", stdout: "" }
    - { run: "const n: string = 1", error: TS2322, stdout: "" }
    - { run: "function greet() { throw new Error('broken') }", stdout: "" }
    - { run: "1", error: broken }
    - run: "%init -d greet"
    - { run: "const n = 1; n", result: "1" }
    - { run: "%init n", error: not a declared function }

- name: environment, folder, version and time
  core: true
  steps:
    - { run: "%env A=1\n%env B \"$A 2\"\n%env B", stdout: "1 2\n" }
    - run: "process.env.PLACE = 'deep/er'"
    - run: "%%writefile $PLACE/a.txt\nhello"
    - {
        run: "%cd $PLACE\n[/deep.er$/.test(process.cwd()), await (await fetch('a.txt')).text()]",
        result: "[ true, 'hello\\n' ]",
      }
    - { run: "%version", has: [tsnb, TypeScript 6] }
    - { run: "%time\n1", result: "1", has: "Wall time: " }

- name: capture keeps results, and what came before a failure
  core: true
  steps:
    - run: "%capture log.txt\nconsole.error('a'); 5"
    - { run: "%capture -a log.txt\nconsole.log('b'); throw 1", error: [] }
    - { run: "await (await fetch('log.txt')).text()", result: "'a\\n5\\nb\\n'" }

- name: tsconfig with a base and paths
  core: true
  files:
    tsconfig.json: '{ "extends": "./base", "compilerOptions": { "paths": { "@/*": ["./lib/*"] }, "target": "es5", "noUnusedLocals": true } }'
    base.json: '{ "compilerOptions": { "strict": true } }'
    lib/one.js: "export const one = 1"
  steps:
    - { run: "function f(a) {}", error: TS7006 }
    - { run: "import { one } from '@/one'\nconst unused = 1; one", result: "1", stderr: "" }
    - run: "%%writefile base.json\n{}"
    - run: "function f(a) {}"

- name: a broken tsconfig is reported once, with its line
  core: true
  files:
    tsconfig.json: "{\n  \"compilerOptions\": {\n    \"strict\": yes\n  }\n}"
  steps:
    - { run: "1", result: "1", has: "tsconfig.json:3:15" }
    - { run: "2", result: "2", stderr: "" }
    - run: "%%writefile tsconfig.json\n{\n\"extends\": \"./absent.json\" }"
    - { run: "3", result: "3", has: ["tsconfig.json:2", absent.json] }

- name: a failed test shows a diff and its place
  steps:
    - run: "%test\ntest('same', () => assert.ok(true))\ntest('differs', () => assert.deepStrictEqual({ a: 1, b: 2 }, { a: 1, b: 3 }))"
      error: 1 of 2 failed
      has: ["✓ same", "✗ differs", "-   b: 3", "+   b: 2", "In[1]:3"]
    - { run: "test('stray', () => {})", error: "%test" }

- name: the shell at the edges
  host: node
  posix: true
  steps:
    - { run: "process.env.FROM_CODE = 'yes'", result: "'yes'" }
    - { run: "!echo $FROM_CODE; echo oh >&2\nconsole.log('code')", stdout: "yes\ncode\n", stderr: "oh\n" }
    - { run: "%%sh one\r\necho $1\r\necho two\r\n", stdout: "one\ntwo\n" }
    - { run: "%%script no-such-program\n", error: no-such-program was not found }
    - { run: "!false\n", result: "true" }
    - { run: "//tsnb:!false\nconsole.log('after')", error: code 1, stdout: "" }
    - { run: "!cat", stdout: "" }
    - { run: "!sleep 100 &", stdout: "" }
    - { run: "!*ls", stdout: "package.json\n" }
    - { run: "%with_password\n!read a; echo ${#a}", stdin: [secret], stdout: "6\n" }
    - { run: "%with_inputs\n!read a; read b; echo $b$a", stdin: [x, y], stdout: "yx\n" }
    - { run: "%with_inputs\n!read a", error: allow_stdin }

- name: no shell in a browser, in any form
  host: browser
  steps:
    - { run: "%%bash\nls", error: no shell in a browser }
    - { run: "!*npm ls", error: no shell in a browser }

- name: export in every host
  core: true
  steps:
    - run: "const rate = 2; const twice = (n) => n * rate"
    - run: "const rate = 5"
    - run: "console.log(twice(2))"
    - run: "%export out/main.ts\n%export --bundle main.mjs"
    - { run: "void await import('./out/main.ts')\nvoid await import('./main.mjs')", stdout: "10\n10\n" }

- name: a line that negates a global which only cells have is code
  steps:
    - { run: "!Temporal.Now.instant()", result: "false" }
    - { run: "!Buffer.from('a').length", result: "false" }
    - { run: "!Iterator.from([1]).next().done", result: "true" }
