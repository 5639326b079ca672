// Labels the bars that have room, again after every zoom. Plotly's own bar text measures each label
// in the page, which takes many seconds at 5,000 bars. Used by the dashboard and by exported pages.

const LABEL_PADDING = 4;
const ruler = document.createElement("canvas").getContext("2d");

function traceIndex(plot, role) {
  return plot.data.findIndex((trace) => trace.meta?.role === role);
}

// The runs in the axis's own numbers (milliseconds, if it shows dates).
function runBars(plot) {
  const runs = plot.data[traceIndex(plot, "runs")];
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
  const shading = plot.data[traceIndex(plot, "time off")];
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

function asText(name) {
  return name.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function fitLabels(Plotly, plot) {
  const layer = traceIndex(plot, "labels");
  if (layer < 0) return Promise.resolve();
  const axis = plot._fullLayout.xaxis;
  const [left, right] = axis.range.map(axis.r2l);
  const timeOff = timeOffByRow(plot);
  ruler.font = `${plot.data[layer].textfont.size}px ${plot._fullLayout.font.family}`;
  const [x, y, text] = [[], [], []];
  for (const bar of runBars(plot)) {
    const seen = [Math.max(bar.start, left), Math.min(bar.end, right)];
    if (bar.faded || axis.l2p(seen[1]) - axis.l2p(seen[0]) < 2 * LABEL_PADDING) continue;
    const [start, end] = clearestPart(...seen, timeOff[bar.row]);
    const room = axis.l2p(end) - axis.l2p(start) - LABEL_PADDING;
    const label = bar.labels.find((candidate) => ruler.measureText(candidate).width <= room);
    if (label === undefined) continue;
    x.push(axis.l2d((start + end) / 2));
    y.push(bar.row);
    text.push(asText(label));
  }
  const drawn = plot.data[layer];
  if (String([x, text]) === String([drawn.x ?? [], drawn.text ?? []])) return Promise.resolve();
  return Plotly.restyle(plot, { x: [x], y: [y], text: [text] }, layer);
}

function keepLabelled(Plotly, plot) {
  plot.on("plotly_relayout", () => fitLabels(Plotly, plot));
  return fitLabels(Plotly, plot);
}
