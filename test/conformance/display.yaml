- name: a rendered value is the result, a displayed one is not
  steps:
    - { run: "html('<b>x</b>')", mime: [text/html, text/plain], messages: [execute_result] }
    - {
        run: "display(md('# T')); void display(latex('$x$'))",
        mime: [text/markdown, text/latex],
        messages: [display_data, display_data],
      }
    - {
        run: 'display(svg(''<svg xmlns="http://www.w3.org/2000/svg"/>''))',
        mime: image/svg+xml,
        messages: [display_data],
      }
    - { run: "void html('<i>unseen</i>')", messages: [] }

- name: order is kept
  steps:
    - {
        run: "console.log('a'); display(1); console.error('b'); clearOutput(); 2",
        messages: [stream, display_data, stream, clear_output, execute_result],
      }

- name: a display updates, from a later cell too
  steps:
    - { run: "const job = display('waiting')", messages: [display_data] }
    - { run: "job.update('finished')", messages: [update_display_data], has: finished }
    - { run: "display(1, { id: 'k' }); display(2, { id: 'k' })", messages: [display_data, update_display_data] }

- name: text stays text
  steps:
    - { run: "html`<p>${'<img src=x>'}</p>`", has: "<p>&lt;img" }
    - { run: "table([{ '<k>': '<script>' }])", mime: text/html, has: ["&lt;k&gt;", "&lt;script&gt;"] }

- name: a long table shows its ends and its size
  steps:
    - { run: "table(Array.from({ length: 5000 }, (_, i) => ({ n: `r${i}.` })))", has: [r0., r4999.], lacks: r2500. }

- name: bytes are recognised
  steps:
    - { run: "image(new Uint8Array([137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82]))", mime: image/png }
    - { run: "audio(new TextEncoder().encode('RIFF\\0\\0\\0\\0WAVEfmt '))", has: ["<audio", wav] }
    - { run: "audio(new TextEncoder().encode('fLaC\\0\\0\\0\\x22'))", has: flac }
    - { run: "audio(new Uint8Array([1, 2, 3]))", error: type }

- name: display conventions of other kernels
  steps:
    - {
        run: "({ async [Symbol.for('Jupyter.display')]() { return { 'text/html': '<u>d</u>' } } })",
        mime: [text/html, text/plain],
      }
    - { run: "({ _toHtml: () => '<u>i</u>' })", mime: text/html }
    - { run: "({ outerHTML: '<svg></svg>' })", mime: image/svg+xml }

- name: input
  steps:
    - {
        run: "[await input('Colour?'), await input('Word?', { password: true })].join(' ')",
        stdin: [red, cube],
        result: "'red cube'",
      }
    - { run: "prompt('Shape?')", stdin: [ball], result: "'ball'" }
    - { run: "await input('Anyone?')", error: input }

- name: a widget opens a comm
  steps:
    - { run: "const knob = slider({ min: 0, max: 9, value: 1 }); knob", mime: application/vnd.jupyter.widget-view+json }
    - { run: "knob.value = 6; knob.value", result: "6" }

- name: a wasm cell carries only what it uses to the page
  steps:
    - run: "function greet(n: string) { return 'hello ' + n }\nconst who = 'page', unrelated = 'not-for-the-page'"
    - { run: "%wasm\nroot.textContent = greet(who) + document.title", mime: text/html, lacks: not-for-the-page }
