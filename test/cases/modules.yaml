- name: cycles, top-level await and live bindings
  core: true
  files:
    a.ts: "import { b } from './b'\nexport function a(): string { return 'a' }\nexport const both = a() + b\nexport * from './count'\nexport type { Shape } from './types'"
    b.ts: "import { a } from './a'\nexport const b: string = await Promise.resolve(a().toUpperCase())"
    count.js: "export let count = 0\nexport default function () { count++ }"
    types.d.ts: "export interface Shape { n: number }"
  steps:
    - { run: "import { both, count, Shape } from './a'\nimport bump from './count'\nboth", result: "'aA'" }
    - { run: "bump(); const s: Shape = { n: count }; s", result: "{ n: 1 }" }
    - { run: "await import('./count.js')", has: [Module, "count: 1,"] }
    - { run: "import { Shape as Other } from './types'\nconst o: Other = s" }
    - { run: "count = 2", error: TS2632 }

- name: an edit reaches earlier imports and the modules between, and no others
  core: true
  files:
    leaf.ts: "export const word = 'one'"
    middle.ts: "import { word } from './leaf'\nexport const loud = word.toUpperCase()"
    other.ts: "console.log('other')\nexport {}"
  steps:
    - { run: "import { loud } from './middle'\nimport './other'\nconst say = () => loud", stdout: "other\n" }
    - run: "%%writefile leaf.ts\nexport const word = 'two'"
    - { run: "say()", result: "'ONE'" }
    - { run: "import './middle'\nimport './other'\nsay()", result: "'TWO'", stdout: "" }
    - run: "%untrack leaf.ts"
    - run: "%%writefile leaf.ts\nexport const word = 'three'"
    - { run: "%track\nimport './middle'\nsay()", result: "'TWO'", stdout: "middle.ts\nother.ts\n" }
    - { run: "%track leaf.ts\n(await import('./' + 'middle')).loud", result: "'THREE'" }

- name: a module is compiled again when an option for its code changes
  core: true
  files:
    fields.ts: "export class Box { size?: number }"
  steps:
    - { run: "Object.keys(new (await import('./fields')).Box())", result: "[ 'size' ]" }
    - {
        run: "%tsconfig useDefineForClassFields=false\nObject.keys(new (await import('./fields')).Box())",
        result: "[]",
      }

- name: faults in modules
  core: true
  files:
    syntax.ts: "export const a = 1\nconst = 2"
    throws.ts: "export const a = 1\nif (!process.env.READY) throw new Error('not ready')"
    nested.ts: "import './missing'"
    typo.ts: "export const n: number = 'text'"
    data.txt: "a,b"
  steps:
    - { run: "console.log('ran'); import './syntax'", error: ["syntax.ts:2:7", "In[1]:1:28"], stdout: "" }
    - { run: "import { a } from './throws'", error: [not ready, "throws.ts:2"] }
    - { run: "a", error: TS2304 }
    - { run: "%env READY 1\nimport { a } from './throws'\na", result: "1" }
    - { run: "import './nested'", error: [./missing, nested.ts] }
    - { run: "import { n } from './typo'\nn", result: "'text'", has: ["typo.ts:1:14", TS2322] }
    - { run: "import './data.txt'", error: not a module }
    - { run: "%typecheck off\nimport { nope } from './typo'", error: nope }

- name: modules above, CommonJS, JSON and WebAssembly
  core: true
  files:
    up.ts: "export default import.meta.url.endsWith('/up.ts')"
    sub/old.cjs: "exports.twice = (n) => n * 2"
    sub/conf.json: "\uFEFF{ \"list\": [1] }"
    sub/host.ts: "export const base = () => 40"
  steps:
    - run: "%cd sub"
    - {
        run: "import up from '../up'\nimport { twice } from './old.cjs'\nimport conf from './conf.json' with { type: 'json' }\n[up, twice(conf.list[0])]",
        result: "[ true, 2 ]",
      }
    - run: |
        import { writeFile } from 'node:fs/promises'
        const text = (s: string) => [s.length, ...new TextEncoder().encode(s)]
        await writeFile('add.wasm', new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 10, 2, 96, 0, 1, 127, 96, 1, 127, 1, 127,
          2, 15, 1, ...text('./host'), ...text('base'), 0, 0, 3, 2, 1, 1, 7, 7, 1, ...text('add'), 0, 1, 10, 9, 1, 7, 0, 16, 0, 32, 0, 106, 11]))
    - { run: "import { add } from './add.wasm'\nadd(2)", result: "42" }
    - { run: "import { sub } from './add.wasm'", error: sub }

- name: React and react-dom share one React, and JSX works
  files:
    Hello.tsx: "import { useState } from 'react'\nexport function Hello({ who }: { who: string }) { const [n] = useState(1); return <b>{who}{n}</b> }"
  steps:
    - run: "%tsconfig jsx=react-jsx\nimport { useId } from 'react'"
    - run: "import { renderToString } from 'react-dom/server'"
    - {
        run: "import { Hello } from './Hello'\nconst Id = () => <i>{typeof useId()}</i>\nrenderToString(<><Hello who='a' /><Id /></>)",
        result: "'<b>a<!-- -->1</b><i>string</i>'",
      }
    - { run: "<Hello who={1} />", error: TS2322 }

- name: CommonJS, subpaths and types from @types
  steps:
    - {
        run: "import _, { chunk } from 'lodash'\nchunk([1, 2, 3], 2)",
        result: "[ [ 1, 2 ], [ 3 ] ]",
        has: ["Installed lodash@", "with @types/lodash"],
      }
    - { run: "import sum from 'lodash/sum'\nsum([1, _.max([2])])", result: "3", stdout: "" }
    - { run: "chunk(1, 'x')", error: TS2345 }
    - { run: "kebabCase('A b')", result: "'a-b'" }
    - run: "import {} from 'd3-array'"
    - { run: "mean([1])", error: ['import { mean } from "lodash"', 'import { mean } from "d3-array"'] }
    - { run: "median([1, 2, 3])", result: "2" }

- name: one instance of a package, by whichever entry
  steps:
    - run: "import { z } from 'zod'\nconst User = z.object({ age: z.number() })\ntype User = z.infer<typeof User>"
    - {
        run: "import { globalRegistry, $ZodType } from 'zod/v4/core'\n[globalRegistry === z.globalRegistry, $ZodType === z.core.$ZodType]",
        result: "[ true, true ]",
      }
    - { run: "const u: User = { age: 'x' }", error: TS2322 }
    - { run: "User.safeParse({}).success", result: "false" }

- name: a package that ships WebAssembly
  steps:
    - {
        run: "import loading from 'npm:brotli-wasm@3'\nconst brotli = await loading\nbrotli.decompress(brotli.compress(new Uint8Array([7])))[0]",
        result: "7",
      }
    - {
        run: "import open from 'npm:sql.js@1'\nnew (await open()).Database().exec('select 7')[0].values",
        result: "[ [ 7 ] ]",
      }

- name: two versions side by side
  steps:
    - { run: "%noautoget\n%install ms@2.1.3\nimport ms from 'ms'\nms('1w')", result: "604800000" }
    - { run: "%install ms@2", stdout: "ms@2.1.3 is installed\n" }
    - { run: "%autoget\nimport old from 'npm:ms@2.0.0'\n[old('1w' as any), ms('1s')]", result: "[ undefined, 1000 ]" }

- name: an added import yields to the user's own name, and earlier code keeps it
  core: true
  steps:
    - run: "const leaf = (p: string) => path.basename(p)"
    - { run: "const path = 5, test = 6; [leaf('a/b'), path + test]", result: "[ 'b', 11 ]" }
    - { run: "%rm path\nassert(path.isAbsolute('/'))" }
    - { run: "%ls", lacks: Imports }

- name: the file system
  steps:
    - run: "import * as fs from 'node:fs/promises'\nconst code = (p: Promise<unknown>) => p.then(() => 'ok', (e) => e.code)"
    - run: "await fs.mkdir('a/b c', { recursive: true }); await fs.writeFile('a/b c/x%.bin', new Uint8Array([0, 255]))"
    - run: "await Promise.all(['é', 'é', 'é'].map((s) => fs.appendFile('a/t.json', s)))"
    - {
        run: "[...await fs.readFile('a/b c/x%.bin'), await fs.readFile('a/t.json', 'utf8')]",
        result: "[ 0, 255, 'ééé' ]",
      }
    - {
        run: "[await fs.readdir('a'), (await fs.stat('a/t.json')).size, (await fs.stat('a')).isDirectory()]",
        result: "[ [ 'b c', 't.json' ], 6, true ]",
      }
    - run: "console.log(await code(fs.mkdir('a')), await code(fs.readFile('a')), await code(fs.readdir('a/t.json')), await code(fs.writeFile('no/x', '')), await code(fs.rm('a')), await code(fs.rename('no', 'x')))"
      stdout: "EEXIST EISDIR ENOTDIR ENOENT ERR_FS_EISDIR ENOENT\n"
    - {
        run: "await fs.rename('a/t.json', 'u.txt'); await fs.writeFile('e', ''); [await fs.readFile('u.txt', 'hex'), await fs.readFile('e', 'utf8')]",
        result: "[ 'c3a9c3a9c3a9', '' ]",
      }
    - {
        run: "await fs.rm('a', { recursive: true }); [await code(fs.stat('a')), (await fetch('./a/t.json')).status]",
        result: "[ 'ENOENT', 404 ]",
      }

- name: the notebook's own packages come first
  host: node
  files:
    package.json: '{ "imports": { "#own": "./own.js" } }'
    own.js: "export default 'own'"
    node_modules/ms/package.json: '{ "name": "ms", "version": "9.0.0" }'
    node_modules/ms/index.js: "module.exports = () => 'local'"
  steps:
    - {
        run: "import ms from 'ms'\nimport own from '#own'\n[ms(), own, require('ms') === ms, typeof os.cpus]",
        result: "[ 'local', 'own', true, 'function' ]",
        stdout: "",
      }

- name: other Node modules say that they are not there
  host: browser
  steps:
    - {
        run: "import { spawn } from 'node:child_process'",
        error: ["node:child_process is not available in a browser", "node:path"],
      }
    - { run: "import fs from 'fs'", error: "node:fs is not available in a browser" }

- name: Node's modules that need no system are in every host
  steps:
    - run: |
        import { Readable, Writable } from 'node:stream'
        import { pipeline } from 'node:stream/promises'
        import { createGzip, gunzipSync } from 'node:zlib'
        const chunks: Buffer[] = []
        await pipeline(Readable.from(['a', 'é']), createGzip(), new Writable({ write: (chunk, _, done) => (chunks.push(chunk), done()) }))
        gunzipSync(Buffer.concat(chunks))
      result: "<Buffer 61 c3 a9>"
    - {
        run: "import { EventEmitter } from 'events'; new EventEmitter().on('a', console.log).emit('a', 1)",
        stdout: "1\n",
      }
    - {
        run: "[util.format('%d%%', 5), url.fileURLToPath('file:///a%20b'), querystring.stringify({ a: [1, 2] })]",
        result: "[ '5%', '/a b', 'a=1&a=2' ]",
      }
    - { run: "new string_decoder.StringDecoder().write(Buffer.from([97, 0xc3]))", result: "'a'" }
    - { run: "Buffer.from(1)", error: TS2769 }

- name: a cached Buffer is one in a kernel that has not yet named it
  files: { "hi.txt": "hi" }
  steps:
    - run: "import { readFile } from 'node:fs/promises'; await cache('b', async () => [await readFile('hi.txt'), Buffer.alloc(5e6, 'a')]); 1"
    - restart: true
    - {
        run: "(await cache('b', (): any => [])).map((bytes) => bytes.toString('hex', 0, 2))",
        result: "[ '6869', '6161' ]",
      }

- name: a module of a project that imports itself by name is followed as it changes
  files:
    package.json: '{ "name": "@me/app", "type": "module", "exports": { "./n": "./n.js" } }'
    n.js: "export const n = 1"
  steps:
    - { run: "%noautoget\nimport { n } from '@me/app/n'; n", result: "1" }
    - run: "%%writefile n.js\nexport const n = 2"
    - { run: "(await import('@me/app/n')).n", result: "2" }

- name: a data address has the type that it says
  steps:
    - { run: "import list from 'data:application/json;base64,WzFd'; list", result: "[ 1 ]", messages: [execute_result] }
    - {
        run: "import { name } from 'data:text/javascript,export const name = `a.json` // .json'; name",
        result: "'a.json'",
      }

- name: with type errors let through, a stand-in's name is left to a later cell
  host: browser
  steps:
    - run: "%typecheck off\nfunction count() { return events.length }"
    - { run: "const events = [1, 2, 3]; count()", result: "3" }

- name: each query or fragment gives an instance of a local module, with its types
  files:
    count.ts: "let n = 0\nexport const next = () => ++n, ending = import.meta.url.split('count.ts')[1]"
    user.ts: "export { next } from './count.ts?a'"
    "odd#1.ts": "export const odd = true"
    rows.csv: "n\n4\n"
  steps:
    - run: "import { next } from './count.ts'\nimport * as a from './count.ts?a'\nimport * as b from './count?a=b.c#top'"
    - { run: "[next(), next(), a.next(), b.next(), b.ending]", result: "[ 1, 2, 1, 1, '?a=b.c#top' ]" }
    - { run: "[(await import('./count.ts?a')) === a, (await import('./user')).next()]", result: "[ true, 2 ]" }
    - { run: "a.next().length", error: TS2339 }
    - {
        run: "import { odd } from './odd#1.ts'\nimport rows from './rows.csv?v=2'\n[odd, rows[0].n]",
        result: "[ true, 4 ]",
      }
    - { run: "import { x } from './none.ts?a'", error: "./none.ts?a" }
    - run: "%%writefile count.ts\nexport const next = () => 0, ending = ''"
    - { run: "(await import('./count.ts?a')).next()", result: "0" }
