- name: "zod"
  steps:
    - run: "import { z } from 'zod'"
    - { run: "z.object({ n: z.number() }).safeParse({ n: '1' }).success", result: "false" }

- name: "lodash-es"
  steps:
    - run: "import { chunk } from 'lodash-es'"
    - { run: "chunk([1, 2, 3], 2).length", result: "2" }

- name: "date-fns"
  steps:
    - run: "import { addDays, format } from 'date-fns'"
    - { run: "format(addDays(new Date(2024, 1, 28), 2), 'MM-dd')", result: "'03-01'" }

- name: "dayjs"
  steps:
    - run: "import dayjs from 'dayjs'"
    - { run: "dayjs('2024-02-01').daysInMonth()", result: "29" }

- name: "luxon"
  steps:
    - run: "import { DateTime } from 'luxon'"
    - { run: "DateTime.utc(2024, 1, 1).weekday", result: "1" }

- name: "d3"
  steps:
    - run: "import * as d3 from 'd3'"
    - { run: "d3.scaleLinear([0, 10], [0, 100])(3)", result: "30" }

- name: "@observablehq/plot"
  steps:
    - run: "import * as Plot from '@observablehq/plot'"
    - { run: "Plot.barY([1, 2]).plot().outerHTML.split('<rect').length", result: "3" }

- name: "arquero"
  steps:
    - run: "import * as aq from 'arquero'"
    - {
        run: "[aq.table({ n: [1, 3] }).filter((d) => d.n > 1).numRows(), aq.table({}).constructor.name]",
        result: "[ 1, 'ColumnTable' ]",
      }

- name: "apache-arrow"
  steps:
    - run: "import { tableFromArrays } from 'apache-arrow'"
    - {
        run: "const arrow = tableFromArrays({ n: Int32Array.of(1, 2) }); [arrow.numRows, arrow.constructor.name]",
        result: "[ 2, 'Table' ]",
      }

- name: "mathjs"
  steps:
    - run: "import { evaluate } from 'mathjs'"
    - { run: "evaluate('det([1, 2; 3, 4])')", result: "-2" }

- name: "simple-statistics"
  steps:
    - run: "import { median } from 'simple-statistics'"
    - { run: "median([1, 9, 4])", result: "4" }

- name: "ml-matrix"
  steps:
    - run: "import { Matrix } from 'ml-matrix'"
    - { run: "Matrix.eye(3).trace()", result: "3" }

- name: "decimal.js"
  steps:
    - run: "import Decimal from 'decimal.js'"
    - { run: "new Decimal('0.1').plus('0.2').toString()", result: "'0.3'" }

- name: "papaparse"
  steps:
    - run: "import Papa from 'papaparse'"
    - { run: 'Papa.parse<string[]>(''a,"b,c"'').data[0][1]', result: "'b,c'" }

- name: "csv-parse"
  steps:
    - run: "import { parse } from 'csv-parse'"
    - {
        run: "await new Promise((done) => parse('a,b\\n1,2', { columns: true }, (_, rows) => done(rows)))",
        result: "[ { a: '1', b: '2' } ]",
      }

- name: "iconv-lite"
  steps:
    - run: "import iconv from 'iconv-lite'"
    - { run: "iconv.decode(Buffer.from([0xe4, 0xe0]), 'win1251')", result: "'да'" }

- name: "pngjs"
  steps:
    - run: "import { PNG } from 'pngjs'"
    - {
        run: "const png = new PNG({ width: 2, height: 1 }); png.data[4] = 200; PNG.sync.read(PNG.sync.write(png)).data[4]",
        result: "200",
      }

- name: "fflate"
  steps:
    - run: "import { gunzipSync, gzipSync, strFromU8, strToU8 } from 'fflate'"
    - { run: "strFromU8(gunzipSync(gzipSync(strToU8('hi'))))", result: "'hi'" }

- name: "jszip"
  steps:
    - run: "import JSZip from 'jszip'"
    - {
        run: "const zipped = await new JSZip().file('a', 'hi').generateAsync({ type: 'uint8array' }); (await JSZip.loadAsync(zipped)).file('a')?.async('string')",
        result: "'hi'",
      }

- name: "yaml"
  steps:
    - run: "import { parse } from 'yaml'"
    - { run: "parse('a: [1]').a[0]", result: "1" }

- name: "marked"
  steps:
    - run: "import { marked } from 'marked'"
    - { run: "marked.parseInline('*a*')", result: "'<em>a</em>'" }

- name: "katex"
  steps:
    - run: "import katex from 'katex'"
    - { run: "katex.renderToString('x^2').includes('<msup>')", result: "true" }

- name: "rehype-katex"
  steps:
    - run: "import katex from 'rehype-katex'"
    - { run: "typeof katex()", result: "'function'" }

- name: "htmlparser2"
  steps:
    - run: "import { DomUtils, parseDocument } from 'htmlparser2'"
    - { run: "DomUtils.textContent(parseDocument('<p>a<b>b'))", result: "'ab'" }

- name: "rxjs"
  steps:
    - run: "import { lastValueFrom, range, reduce } from 'rxjs'"
    - { run: "lastValueFrom(range(1, 4).pipe(reduce((a, b) => a + b)))", result: "10" }

- name: "immer"
  steps:
    - run: "import { produce } from 'immer'"
    - { run: "produce({ n: 1 }, (draft) => void draft.n++)", result: "{ n: 2 }" }

- name: "react-dom"
  steps:
    - run: "import { createElement } from 'react'\nimport { renderToStaticMarkup } from 'react-dom/server'"
    - { run: "renderToStaticMarkup(createElement('i', null, 'a'))", result: "'<i>a</i>'" }

- name: "graphology"
  steps:
    - run: "import Graph from 'graphology'"
    - { run: "const graph = new Graph(); graph.mergeEdge('a', 'b'); graph.order", result: "2" }

- name: "@noble/hashes"
  steps:
    - run: "import { sha256 } from '@noble/hashes/sha2.js'"
    - { run: "sha256(new Uint8Array()).toHex().slice(0, 8)", result: "'e3b0c442'" }

- name: "sql.js"
  steps:
    - run: "import initSqlJs from 'sql.js'"
    - { run: "new (await initSqlJs()).Database().exec('select 6 * 7')[0].values[0][0]", result: "42" }

- name: "danfojs"
  steps:
    - run: "import { Series } from 'npm:danfojs@1.1.2'"
    - { run: "new Series([1, 2, 3]).sum()", result: "6" }
    - run: "import { DataFrame } from 'npm:danfojs@1.1.2'; new DataFrame([[1, 'x']], { index: ['first'] })"
      has: [">first<", ">int32<", "1 row × 2 columns"]

- name: DuckDB-wasm
  host: node
  steps:
    - run: |
        import * as duckdb from "@duckdb/duckdb-wasm/blocking";
        const mainModule = url.fileURLToPath(import.meta.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm"));
        const bundle = { mainModule, mainWorker: "" };
        const db = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
        await db.instantiate(() => {});
        db.connect().query("select 6 * 7 as answer").get(0)?.answer;
      result: "42"

- name: DuckDB-wasm
  host: browser
  steps:
    - run: |
        import * as duckdb from "@duckdb/duckdb-wasm";
        // Another worker cannot read the kernel's files, so it gets them as blobs.
        async function blobOf(name: string) {
          const response = await fetch(import.meta.resolve(`@duckdb/duckdb-wasm/dist/${name}`));
          return URL.createObjectURL(await response.blob());
        }
        const db = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), new Worker(await blobOf("duckdb-browser-eh.worker.js")));
        await db.instantiate(await blobOf("duckdb-eh.wasm"));
        (await (await db.connect()).query("select 6 * 7 as answer")).get(0)?.answer;
      result: "42"

- name: a polars frame, with a column that hides its `height`
  host: node
  steps:
    - run: "import pl from 'npm:nodejs-polars@0.18'; pl.DataFrame({ height: Array.from({ length: 99 }, (_, i) => i) })"
      has: [">98<", ">Float64<", "99 rows × 1 column"]
      stderr: ""

# Its native part needs Node 22.
- name: the types of nodejs-polars
  host: node
  steps:
    - { run: "%install nodejs-polars", lacks: no types }
    - { run: "import type { Series } from 'nodejs-polars'; (series: Series) => series.nope", error: TS2339 }
