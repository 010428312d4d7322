- name: one file is several modules
  files: { "a.csv": "n,day\n01,03/04/2026\n", "b.txt": "n;m\n1;2\n", "c.tsv": "who\nLee, Ann\n" }
  steps:
    - run: |
        import text from './a.csv' with { type: 'text' }
        import bytes from './a.csv' with { type: 'bytes' }
        import rows from './a.csv' with { "column:n": "number", "column:day": "dmy" }
        import other from './b.txt' with { type: 'csv', header: 'false' }
        import * as names from './c.tsv'
        [text.slice(0, 2), bytes.buffer.byteLength, rows[0].n + rows[0].day.getUTCMonth(), other[1].column2.length, names.default[0].who]
      result: "[ 'n,', 20, 4, 1, 'Lee, Ann' ]"
      stderr: ""
    - { run: "(await import('./b.txt', { with: { type: 'text' } })).default.split(';').length", result: "3" }
    - { run: "const name = './a' + '.csv'; (await import(name)).default[0].n", result: "'01'", has: month }
    - { run: "import again from './a.csv'", has: 'with { "column:day": "dmy" }' }
    - { run: "import no from './no.txt' with { type: 'text' }", error: "./no.txt" }
    - { run: "import odd from './a.csv' with { delimiter: ';' }", error: '"delimiter" is no attribute' }

- name: an edited data file is picked up, also through a module
  files:
    a.csv: "n\n1\n"
    sum.ts: "import rows from './a.csv'\nimport text from './a.csv' with { type: 'text' }\nexport const both = [rows[0].n, text.length] as const"
  steps:
    - {
        run: "import rows from './a.csv'; import { both } from './sum'; rows[0].n + both[0] + both[1]",
        result: "6",
        stderr: "",
      }
    - run: "%%writefile a.csv\nn\nseven"
    - {
        run: "import rows from './a.csv'; import { both } from './sum'; rows[0].n.length + both[0].length",
        result: "10",
      }

- name: a cached cell sees an edit to its data
  core: true
  files: { "a.csv": "n\n1\n" }
  steps:
    - { run: "%%cache\nimport rows from './a.csv'\nconst n = rows[0].n" }
    - run: "%%writefile a.csv\nn\n2"
    - { run: "%%cache\nimport rows from './a.csv'\nconst n = rows[0].n" }
    - { run: "n", result: "2" }

- name: a cached cell hits on rows of each format, and sees an edit
  core: true
  samples: [staff.xlsx, mac.xlsx, snappy.parquet]
  files: { "a.jsonl": '{"n":1}' }
  steps:
    - run: &cached |
        %%cache
        import towns from './staff.xlsx'; import rows from './snappy.parquet'; import hits from './a.jsonl'
        const all = [towns[0].founded.getUTCFullYear(), rows[0].big, hits[0].n].join(); console.log('ran', all)
      has: ran 1900,9223372036854775807,1
    - restart: true
    - { run: *cached, lacks: ran 1900 }
    - run: "import { readFile, writeFile } from 'node:fs/promises'; await writeFile('staff.xlsx', await readFile('mac.xlsx'))"
    - { run: *cached, has: ran 1904 }

- name: a large file is imported whole, and an edit that keeps its size is seen
  steps:
    - run: "import { writeFile } from 'node:fs/promises'; const save = (word: string) => writeFile('big.csv', 'n,word\\n' + `12345,${word}\\n`.repeat(4e5)); await save('first')"
    - run: &large |
        %%cache
        import big from './big.csv'
        const last = [big.length, big[399_999].n, big[399_999].word].join()
    - { run: "last", result: "'400000,12345,first'" }
    - run: "await save('other')"
    - { run: *large }
    - { run: "last", result: "'400000,12345,other'" }

- name: readRows tells the format from the data, and names what it cannot use
  core: true
  samples: [staff.xlsx, towns.csv.gz]
  steps:
    - run: "(await readRows<{ n: number }>(await (await fetch('./staff.xlsx')).arrayBuffer(), { sheet: 'Merged', merged: 'fill' }))[1]"
      result: "{ region: 'North', town: 'Bodø', n: 2 }"
    - {
        run: "(await readRows(await (await fetch('./towns.csv.gz')).blob()))[0]",
        result: "{ town: 'Oslo', people: 7 }",
      }
    - { run: "await readRows('{\"a\":[1]}\\n')", result: "[ { a: [ 1 ] } ]" }
    - { run: "await readRows('a,b\\n1,2\\n3')", error: '{ ragged: "fill" }' }
    - { run: "await readRows('./staff.xlsx')", error: not its name }
    - { run: "await readRows(await fetch('./none.csv'))", error: "404" }

- name: a page cell has data files in its bundle
  files: { "a.csv": "town\nLyon\n", "b.md": "Oslo" }
  steps:
    - run: "import rows from './a.csv'"
    - {
        run: "%wasm\nimport note from './b.md' with { type: 'text' }\nroot.append(rows[0].town + note)",
        has: [Lyon, Oslo],
      }

- name: csv reads text and bytes
  steps:
    - { run: "csv('a;b\\n1,5;x')", result: "[ { a: 1.5, b: 'x' } ]" }
    - {
        run: "csv<{ a: Date }>(new TextEncoder().encode('a\\n1/2/2026'), { columns: { a: 'mdy' } })[0].a",
        result: "2026-01-02T00:00:00.000Z",
      }
    - { run: "csv('a\\n1/2/2026').length", has: '{ columns: { "a": "dmy" } }' }
    - { run: "csv('./a.csv')", error: "not its name" }

- name: a new implicit name yields to a package's
  core: true
  files:
    node_modules/charts/package.json: '{ "name": "charts" }'
    node_modules/charts/index.js: "exports.csv = () => 'theirs'"
    node_modules/charts/index.d.ts: "export function csv(): string"
  steps:
    - { complete: "summ‸", gives: summary }
    - { run: "csv('a\\n1').length", result: "1" }
    - run: "import * as charts from 'charts'"
    - { run: "csv()", result: "'theirs'" }

- name: a new implicit name yields to what unchecked code meant by it
  core: true
  steps:
    - { run: "%typecheck off\nfunction later() { return summary }\ntypeof Deno", result: "'undefined'" }
    - { run: "const summary = 'mine'; later()", result: "'mine'" }
    - run: "globalThis.csv = 7"
    - { run: "csv", result: "7" }
    - { run: "await Deno.jupyter.display(1)", messages: [display_data] }

- name: a table keeps the file's order of columns, also for rows that are made from the file's
  core: true
  files: { "wide.csv": "country,2020,2019\nChad,1,2\nPeru,3,4\n" }
  steps:
    - { run: "import wide from './wide.csv'; table(wide)", has: "country │ 2020 │ 2019" }
    - { run: "table(wide.slice(1).map((row) => ({ ...row, sum: 7 })))", has: "country │ 2020 │ 2019 │ sum" }

- name: only like records make a table
  core: true
  steps:
    - {
        run: "Array.from({ length: 1e5 }, (_, n) => ({ n: n / 2, at: new Date(0) }))",
        has: ["49999.5", "100,000 rows × 2 columns", ">number<", ">Date<", ">1970-01-01<", "99900 more items"],
        lacks: ">500<",
      }
    - { run: "[{ a: 1 }, { b: 2 }]", lacks: "<table" }
    - { run: "[{ a: 1 }, null]", lacks: "<table" }
    - { run: "[new Date(0), new Map()]", lacks: "<table" }
    - { run: "[{ get a() { throw new Error('ran') } }]", lacks: ["<table", ran] }
    - { run: "[{ '<b>': 1 }]", has: "&lt;b&gt;" }

- name: a proxy that throws for descriptors still shows by its hook
  core: true
  steps:
    - run: "new Proxy({ [Symbol.for('Jupyter.display')]: () => ({ 'text/html': '<i>hook</i>' }) }, { getOwnPropertyDescriptor() { throw new Error('no') } })"
      has: <i>hook</i>
      stderr: ""

- name: a summary has each column's gaps, spread and histogram
  core: true
  steps:
    - run: "summary([{ n: 1, s: '<a>' }, { n: 2, s: '<a>' }, { n: 6, s: 'b' }, { n: null, s: 'b' }, { n: 1, s: '<a>' }])"
      has:
        [
          "│ n      │ number │ 1    │ 1 to 6, median 1.5, mean 2.5 │ █▄   ▄",
          "&lt;a&gt; (3), b (2)",
          "<svg",
          "5 rows × 2 columns",
        ]

- name: an Arrow table is read only where it shows
  steps:
    - { run: "import { tableFromArrays } from 'apache-arrow'", timeout: 180 }
    - run: |
        const big = tableFromArrays({ n: Float64Array.from({ length: 1e6 }, (_, i) => i) })
        Object.defineProperty(big, Symbol.iterator, { value() { throw new Error('read whole') } })
      has: ["999999", Float64, "1,000,000 rows × 1 column"]
      stderr: ""

- name: charts have forms for viewers with no renderer
  steps:
    - { run: "plotly({ data: [{ name: '</script>' }] })", mime: text/html, has: "\\u003c/script>" }
    - { run: "vegaLite({ mark: 'nonsense' })", mime: application/vnd.vegalite.v5+json, lacks: "<svg" }
    - run: "import * as Plot from '@observablehq/plot'"
    - { run: "Plot.raster([1, 2, 3, null], { width: 2, height: 2 }).plot()", has: "data:image/png;base64,iVBOR" }
    - { run: "Plot.dotY([1, 2]).plot()", lacks: "%page" }
    - { run: "Plot.dotY([1, 2], { tip: true }).plot()", has: "start the cell with <code>%page</code>" }
    - { run: "Plot.dotY([1, 2], Plot.pointer({ fill: ['a', 'b'] })).plot({ color: { legend: true } })", has: "%page" }

- name: Deno's ways of displaying
  core: true
  steps:
    - { run: "Deno.jupyter.html`<p>${'<b>'}</p>`", has: "<p><b></p>" }
    - {
        run: "class Shown { [Deno.jupyter.$display]() { return { 'text/plain': 'hooked' } } }; new Shown()",
        result: hooked,
      }
    - {
        run: "display(1, { display_id: 'a' }); display(2, { display_id: 'a' })",
        messages: [display_data, display_data],
      }
    - run: "await Deno.jupyter.broadcast('update_display_data', { data: { 'text/plain': 'new' }, transient: { display_id: 'a' } })"
      messages: [update_display_data]
    - { run: "await Deno.jupyter.format(1)", result: "{ 'text/plain': '1' }" }
    - { run: "display(1, { update: true })", error: display_id }
