// The component's entry point. chart.py joins the scripts of this folder into one module.
// Streamlit calls it again whenever the data or the theme changes.

const charts = new WeakMap();

function createChart({ parentElement, data }) {
  const root = parentElement.appendChild(Object.assign(document.createElement("div"), { className: "chart" }));
  const plot = root.appendChild(document.createElement("div"));
  const chart = { root, plot, data, drawn: Promise.resolve() };
  const removed = new AbortController();
  const resizing = new ResizeObserver(() => {
    if (plot._fullLayout && plot.clientWidth && Math.abs(plot.clientWidth - plot._fullLayout.width) > 1) {
      Plotly.Plots.resize(plot);
    }
  });
  resizing.observe(root);
  listenForPngButton(chart, removed.signal);
  chart.remove = () => {
    removed.abort();
    resizing.disconnect();
    Plotly?.purge(plot);
  };
  charts.set(parentElement, chart);
  return chart;
}

function listen(chart, isGantt) {
  const { plot } = chart;
  if (isGantt) {
    addZoomButtons(chart);
    listenToBars(chart);
    keepLabelled(plot);
  } else if (plot.layout.meta?.lines) {
    listenToLines(chart);
  } else {
    plot.on("plotly_click", ({ points }) => chart.send("pick", points[0].customdata));
  }
}

async function draw(chart, component) {
  await loadLibrary(component);
  const { root, plot, data } = chart;
  const json = data.withoutWebgl && !hasWebgl() ? data.withoutWebgl : data.figure;
  const theme = isDark(root) ? "dark" : "light";
  if (!root.isConnected || (json === chart.json && theme === chart.theme)) return;
  Object.assign(chart, { json, theme });
  root.setAttribute("aria-busy", true);

  const figure = parseInPalette(json, data.palettes, theme);
  const isGantt = Boolean(figure.layout.meta?.axisSeconds);
  const isNew = !plot.data;
  if (isGantt) keepZoom(chart, figure.layout);
  const config = { ...data.config, displayModeBar: false, doubleClick: isGantt ? false : "reset" };
  await Plotly.react(plot, figure.data, figure.layout, config);
  if (isGantt) {
    chart.bars = runBars(plot);
    chart.barHeight = traceWithRole(plot, "runs")?.width;
  }
  if (isNew) listen(chart, isGantt);
  root.setAttribute("aria-busy", false);
}

export default function (component) {
  const { parentElement, data, setTriggerValue } = component;
  const chart = charts.get(parentElement) ?? createChart(component);
  chart.data = data;
  chart.send = (event, value) => data.events.includes(event) && setTriggerValue(event, value);
  chart.root.setAttribute("role", "figure");
  chart.root.setAttribute("aria-label", data.description);
  chart.plot.style.minHeight = `${data.height}px`;
  if (data.library) loadLibrary(component); // an earlier drawing may be waiting for it
  // Not awaited: Streamlit would call `remove` at once if new data came while it waited.
  chart.drawn = chart.drawn.then(() => draw(chart, component)).catch((error) => reportError(error));
  return chart.remove;
}
