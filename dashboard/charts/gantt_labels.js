// Labels the bars that have room, again after every zoom. Plotly's own bar text measures each label
// in the page, which takes many seconds at 5,000 bars. Used by the dashboard and by exported pages.

const LABEL_PADDING = 3;
const LABEL_FONT = { size: 11, color: "#111827" }; // job colours are all light, in both themes
const LARGEST_CANVAS = 16000; // pixels a side that every browser can draw
const ruler = document.createElement("canvas").getContext("2d");

function traceWithRole(plot, role) {
  return plot.data.find((trace) => trace.meta?.role === role);
}

function visibleSpan(axis) {
  return axis.range.map((edge) => axis.r2l(edge));
}

// The runs in the axis's own numbers (milliseconds, if it shows dates).
function runBars(plot) {
  const runs = traceWithRole(plot, "runs");
  if (!runs) return [];
  return runs.base.map((base, i) => {
    const start = plot._fullLayout.xaxis.d2l(base);
    return {
      start,
      end: start + runs.x[i],
      row: runs.y[i],
      operation: runs.meta.operations[i],
      labels: runs.meta.labels[i],
      targets: runs.meta.targets[i],
      faded: runs.marker.opacity?.[i] < 1,
    };
  });
}

// The shaded spans that cross each row, in order of time.
function timeOffByRow(plot) {
  const rows = plot.layout.yaxis.tickvals.map(() => []);
  const shading = traceWithRole(plot, "time off");
  shading?.base.forEach((base, i) => {
    const start = plot._fullLayout.xaxis.d2l(base);
    const top = shading.y[i] - (shading.width[i] - 1) / 2;
    for (let row = top; row < top + shading.width[i]; row++) rows[row].push([start, start + shading.x[i]]);
  });
  return rows;
}

// The longest part of start..end that is not shaded, where a label is easiest to read.
function clearestPart(start, end, timeOff) {
  let best = [start, start];
  for (const [stops, resumes] of [...timeOff, [end, end]]) {
    if (resumes <= start) continue;
    if (Math.min(stops, end) - start > best[1] - best[0]) best = [start, Math.min(stops, end)];
    start = resumes;
    if (start >= end) break;
  }
  return best;
}

// The fullest label that fits each bar in view, and where it goes.
function fittingLabels(plot) {
  const axis = plot._fullLayout.xaxis;
  const [left, right] = visibleSpan(axis);
  const timeOff = timeOffByRow(plot);
  ruler.font = `${LABEL_FONT.size}px ${plot._fullLayout.font.family}`;
  return runBars(plot).flatMap((bar) => {
    const seen = [Math.max(bar.start, left), Math.min(bar.end, right)];
    if (bar.faded || axis.l2p(seen[1]) - axis.l2p(seen[0]) < 2 * LABEL_PADDING) return [];
    const [start, end] = clearestPart(...seen, timeOff[bar.row]);
    const room = axis.l2p(end) - axis.l2p(start) - LABEL_PADDING;
    const text = bar.labels.find((candidate) => ruler.measureText(candidate).width <= room);
    return text === undefined ? [] : [{ text, middle: (start + end) / 2, row: bar.row }];
  });
}

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  return element;
}

// The labels are plain SVG over the chart: changing a Plotly trace would draw every bar again.
function keepLabelled(plot) {
  const layer = svgElement("g", {
    class: "bar-labels",
    fill: LABEL_FONT.color,
    "font-size": LABEL_FONT.size,
    "font-family": plot._fullLayout.font.family,
    "text-anchor": "middle",
    "pointer-events": "none",
  });
  const label = () => {
    const { xaxis, yaxis } = plot._fullLayout;
    layer.replaceChildren();
    for (const { text, middle, row } of fittingLabels(plot)) {
      const place = { x: xaxis._offset + xaxis.l2p(middle), y: yaxis._offset + yaxis.l2p(row), dy: "0.35em" };
      layer.appendChild(svgElement("text", place)).textContent = text;
    }
    plot.querySelector(".infolayer").before(layer);
  };
  plot.on("plotly_afterplot", label);
  plot.on("plotly_relayouting", () => layer.replaceChildren());
  label();
}

// Plotly makes a picture from the figure, not from the page, so there the labels must be a trace.
function figureWithLabels(plot) {
  const labels = fittingLabels(plot);
  const trace = {
    mode: "text",
    x: labels.map(({ middle }) => plot._fullLayout.xaxis.l2d(middle)),
    y: labels.map(({ row }) => row),
    text: labels.map(({ text }) => text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`)),
    textfont: LABEL_FONT,
    showlegend: false,
  };
  return { data: [...plot.data, trace], layout: plot.layout };
}

// A PNG made here needs no Chrome on the server and no network.
async function savePng(Plotly, figure, { width, height }, name) {
  const scale = Math.min(2, LARGEST_CANVAS / height);
  const image = await Plotly.toImage(figure, { format: "png", width, height, scale });
  Object.assign(document.createElement("a"), { href: image, download: `${name}.png` }).click();
}
