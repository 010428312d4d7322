// Runs in the page. It draws `points`, and sets `chosen` to the indices of those under the brush.
const [WIDTH, HEIGHT, MARGIN] = [520, 300, 12];

function draw(parent, tag, attributes) {
  const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function scale(values, from, to) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => from + ((value - least) / (most - least)) * (to - from));
}

function render({ model, el }) {
  const points = model.get("points");
  const xs = scale(
    points.map(({ x }) => x),
    MARGIN,
    WIDTH - MARGIN,
  );
  const ys = scale(
    points.map(({ y }) => y),
    HEIGHT - MARGIN,
    MARGIN,
  );
  const chart = draw(el, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "brush-chart" });
  const dots = points.map((_, at) => draw(chart, "circle", { cx: xs[at], cy: ys[at], r: 3.5 }));
  const brush = draw(chart, "polygon", {});

  const paint = () => {
    const chosen = new Set(model.get("chosen"));
    dots.forEach((dot, at) => dot.classList.toggle("chosen", chosen.has(at)));
  };
  model.on("change:chosen", paint);
  paint();

  const placeOf = ({ clientX, clientY }) =>
    new DOMPoint(clientX, clientY).matrixTransform(chart.getScreenCTM().inverse());
  const isBetween = (value, a, b) => value >= Math.min(a, b) && value <= Math.max(a, b);
  chart.onpointerdown = (press) => {
    const a = placeOf(press);
    chart.setPointerCapture(press.pointerId);
    chart.onpointermove = (move) => {
      const b = placeOf(move);
      brush.setAttribute("points", [a.x, a.y, b.x, a.y, b.x, b.y, a.x, b.y].join(" "));
      model.set(
        "chosen",
        [...points.keys()].filter((at) => isBetween(xs[at], a.x, b.x) && isBetween(ys[at], a.y, b.y)),
      );
      model.save_changes();
    };
    chart.onpointermove(press);
  };
  chart.onlostpointercapture = () => (chart.onpointermove = null);
}

export default { render };
