- name: renderers make bundles with plain text
  core: true
  steps:
    - {
        run: "[md('# a'), latex`$\\pi$`, json({ n: 1n }), javascript('1'), mime({ 'text/csv': 'a' })].map((b) => Object.keys(b).join())",
        result: "[\n  'text/plain,text/markdown',\n  'text/plain,text/latex',\n  'text/plain,application/json',\n  'text/plain,application/javascript',\n  'text/plain,text/csv'\n]",
      }
    - { run: "latex`$\\pi$`", has: "$\\pi$" }
    - { run: "svg('<svg/>')", has: "xmlns=" }
    - {
        run: "plotly({ data: [{ y: new Float64Array([1.5]) }] })",
        mime: [application/vnd.plotly.v1+json, text/plain],
        has: ['"y":[1.5]', no renderer],
      }
    - { run: "({ toSpec: () => ({ mark: 'bar' }) })", mime: application/vnd.vegalite.v5+json }
    - { run: "mime({ 'text/html': 5 })", error: text/html must be a string }
    - { run: "const o: any = {}; o.o = o; json(o)", error: circular }
    - { run: "video(new Uint8Array([0x1a, 0x45, 0xdf, 0xa3]))", has: "data:video/webm" }
    - { run: "import type { Widget } from 'tsnb'\nconst w: Widget<string> = slider()", error: TS2322 }

- name: all that is interpolated or named stays text
  core: true
  steps:
    - {
        run: 'html`<ul title=''${`''"&`}''>${[''<a>'', html`<li>${null}</li>`]}</ul>`',
        has: "<ul title='&#39;&quot;&amp;'>&lt;a&gt;<li></li></ul>",
      }
    - { run: "html`${{ 'text/html': '<b>', toString: () => '<i>' }}`['text/html']", result: "'&lt;i&gt;'" }
    - {
        run: 'download(''"><b>.txt'', ''hi'')[''text/html'']',
        has: ['download="&quot;&gt;&lt;b&gt;.txt"', "base64,aGk="],
        lacks: "<b>",
      }
    - { run: 'image(new Uint8Array(1), { type: ''x/"><b>'' })[''text/html'']', lacks: "<b>" }
    - {
        run: "for (const _ of progress([1], { label: '<b>' }));",
        has: ["&lt;b&gt;", "1 / 1"],
        messages: [display_data, update_display_data],
      }

- name: tables of every shape
  core: true
  steps:
    - {
        run: "table([{ a: 1 }, { b: 'x', constructor: null }])",
        result: "┌───┬───┬───┬─────────────┐\n│   │ a │ b │ constructor │\n├───┼───┼───┼─────────────┤\n│ 0 │ 1 │   │             │\n│ 1 │   │ x │ null        │\n└───┴───┴───┴─────────────┘",
      }
    - { run: "table([[1], [2, 3]])", has: "│ 1 │ 2 │ 3 │" }
    - { run: "table({ x: new Int8Array([1, 2]), y: ['a'] })", has: ["│ 0 │ 1 │ a │", "│ 1 │ 2 │   │"] }
    - { run: "table(new Set([7]))", has: "│ 0 │ 7     │" }
    - { run: "table([])", has: 0 rows }
    - { run: "table({ n: new Array(5000).fill(0) })", has: "5,000 rows × 1 column" }

- name: order is kept around a slow renderer
  core: true
  steps:
    - run: "const slow = { async [Symbol.for('Jupyter.display')]() { await new Promise(r => setTimeout(r, 100)); return { 'text/html': 'slow' } } }"
    - {
        run: "display(slow); console.log('after'); display(Promise.resolve(1)); throw 2",
        error: [],
        messages: [display_data, stream, display_data, error],
      }
    - {
        run: "({ _toHtml() { throw new Error('hook broke') }, n: 1 })",
        has: [hook broke, "n: 1"],
        messages: [stream, execute_result],
      }
    - {
        run: "({ async _toMime() { return { 'not mime': 1 } } })",
        has: not a MIME type,
        messages: [stream, execute_result],
      }
    - { run: "({ _toPng: () => new Uint8Array([1]) })", mime: image/png, has: AQ== }
    - { run: "({ outerHTML: '<canvas>', toDataURL: () => 'data:image/png;base64,AQ==' })", mime: image/png }
    - { run: "new Blob([new Uint8Array([255, 216, 255])], { type: 'image/jpeg' })", mime: image/jpeg }
    - {
        run: "clearOutput({ wait: true }); display(1, { id: 'a' }); clearOutput(); display(2, { id: 'a' })",
        messages: [clear_output, display_data, clear_output, display_data],
      }

- name: canvases show as pictures
  host: browser
  steps:
    - { run: "const c = new OffscreenCanvas(2, 2); c.getContext('2d'); c", mime: image/png }
    - { run: "new ImageData(2, 2)", mime: image/png }

- name: Plot draws with no set-up, and other code sees no page
  core: true
  steps:
    - {
        run: "import * as Plot from '@observablehq/plot'\nPlot.lineY([3, 1, 4]).plot()",
        mime: [image/svg+xml, text/html],
        has: "<path",
      }
    - {
        run: "Plot.dot([{ k: 'a' }], { x: 'k', fill: 'k' }).plot({ title: 'T', color: { legend: true } })",
        has: ["<figure", "<circle"],
      }
    - { run: "['window' in globalThis, 'document' in globalThis]", result: "[ false, false ]" }

- name: sounds
  core: true
  steps:
    - run: "const kind = (...b: number[]) => audio(new Uint8Array(b))['text/plain'].split(',')[0].slice(7)"
    - {
        run: "[kind(73, 68, 51), kind(255, 251), kind(255, 241), kind(79, 103, 103, 83), kind(26, 69, 223, 163)].join()",
        result: "'mpeg,mpeg,aac,ogg,webm'",
      }
    - {
        run: "audio([0, 1, -2], { sampleRate: 8000 })",
        has: "UklGRioAAABXQVZFZm10IBAAAAABAAEAQB8AAIA+AAACABAAZGF0YQYAAAAAAP9/AYA=",
        lacks: "<script",
      }
    - { run: "audio(new Float32Array(9), { keep: false, autoplay: true })", lacks: [base64, " autoplay"] }
    - { run: "await play(audio(new Blob(['OggS'])))", has: Not played, messages: [display_data, stream] }

- name: dialogs
  steps:
    - {
        run: "[confirm('Go?'), confirm('Sure?'), prompt('Name?', 'none')]",
        stdin: [Y, "", ""],
        result: "[ true, false, 'none' ]",
      }
    - { run: "await Promise.all([input('a'), input('b')])", stdin: ["1", "2"], result: "[ '1', '2' ]" }
    - { run: "prompt('Anyone?')", error: allow_stdin }

- name: widgets are typed and checked
  core: true
  steps:
    - run: "const pick = select(['a', 'b']), n = slider({ max: 5 })"
    - { run: "pick.value = 'c'", error: TS2322 }
    - {
        run: "n.on('change', (v) => console.log('now', v)); n.value = 99; n",
        stdout: "now 5\n",
        result: "[IntSlider: 5]",
      }
    - { run: "slider({ min: 2, max: 1 })", error: min < max }
    - {
        run: "await interact({ n, pick }, ({ n, pick }) => { console.log('drawing'); return pick.repeat(n) })",
        has: [drawing, aaaaa],
        stdout: "",
      }

- name: what a page cell may use
  core: true
  steps:
    - run: "class Vec { constructor(public x: number) {} }\nconst origin = new Vec(0), secret = 'unsent', size = secret.length, dates = new Map([['</script>', new Date(0)]])\nconst show = () => display(1)"
    - {
        run: "%wasm\nroot.append(`${new Vec(size).x} ${dates.size}`)\nconst mine = 1",
        has: ["class", "size:6"],
        lacks: [unsent, "'</script>", '"</script>'],
      }
    - { run: "mine", error: TS2304 }
    - { run: "%page\nroot.append(origin.x + '')", error: origin is an instance of Vec }
    - { run: "%wasm\nshow()", error: ["'display'", only the kernel has] }
    - { run: "%wasm\nroot.nope", error: [TS2339, "In[6]:2:6"] }
    - { complete: "%wasm\ndocument.tit‸", gives: "%wasm\ndocument.title" }
    - { run: "document", error: TS2584 }

- name: play() goes on with a note where the front end has no page
  host: node
  steps:
    - { run: "await play(audio([0])); 1", stdin: [], result: "1", has: "does not report on sound" }

- name: an anywidget has a typed state, and refuses one that cannot travel
  core: true
  steps:
    - run: "const esm = 'export default {}', counter = anywidget({ esm, state: { count: 0, name: 'a' } }); counter"
      mime: application/vnd.jupyter.widget-view+json
    - { run: "counter.set({ count: 2 }); counter.value", result: "{ count: 2, name: 'a' }" }
    - { run: "counter.set({ count: 'two' })", error: TS2322 }
    - { run: "counter.value.count = 3", error: TS2540 }
    - { run: "anywidget({ esm, state: { layout: 1 } })", error: 'use "layout" themselves' }
    - { run: "anywidget({ esm, state: { draw() {} } })", error: '"draw" is a function' }
    - { run: "anywidget({ esm: '' })", error: "needs { esm }" }
    - { run: "const anywidget = 5; anywidget", result: "5" }
