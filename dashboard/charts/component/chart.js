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
    addZoomButtons(chart, chart.data.events.includes("drag") ? EDITING_HINT : "");
    listenToBars(chart);
    keepOverlaid(plot);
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
  const isGantt = Boolean(figure.layout.meta?.clock);
  const isNew = !plot.data;
  if (isGantt) keepZoom(chart, figure.layout);
  const config = { ...data.config, displayModeBar: false, doubleClick: isGantt ? false : "reset" };
  await Plotly.react(plot, figure.data, figure.layout, config);
  if (isGantt) chart.bars = workBars(plot).filter((bar) => bar.isRun);
  if (isNew) listen(chart, isGantt);
  root.setAttribute("aria-busy", false);
}

// Scrolls the page to the container with this key whenever the token changes, but not on arriving.
function reveal(chart, wanted) {
  const token = wanted?.token;
  if (token && token !== chart.data.reveal?.token) {
    document.querySelector(`.st-key-${CSS.escape(wanted.key)}`)?.scrollIntoView({ block: "start" });
  }
}

export default function (component) {
  const { parentElement, data, setTriggerValue } = component;
  const chart = charts.get(parentElement) ?? createChart(component);
  reveal(chart, data.reveal);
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
