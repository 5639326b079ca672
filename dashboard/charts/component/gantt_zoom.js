// Buttons that zoom and scroll a Gantt chart: in a busy chart there is no empty place to drag on.

const EDITING_HINT = "Click a bar to pin or unpin it. Drag it to another time or machine.";
const ZOOM_BUTTONS = [
  { text: "‹", title: "Earlier", shift: -0.5, scale: 1 },
  { text: "›", title: "Later", shift: 0.5, scale: 1 },
  { text: "+", title: "Zoom in", shift: 0, scale: 0.5 },
  { text: "−", title: "Zoom out", shift: 0, scale: 2 },
  { text: "Reset", title: "Reset the zoom" },
];

function zoom(chart, { shift, scale }) {
  const axis = chart.plot._fullLayout.xaxis;
  const [left, right] = visibleSpan(axis);
  const from = left + shift * (right - left); // zooming holds the left edge: the next hours matter most
  const range = scale ? [from, from + scale * (right - left)].map((edge) => axis.l2r(edge)) : [...chart.homeRange];
  return Plotly.relayout(chart.plot, { "xaxis.range": range });
}

function addZoomButtons(chart) {
  const bar = Object.assign(document.createElement("div"), { className: "chart-zoom" });
  const hint = chart.data.events.includes("drag") ? EDITING_HINT : "";
  bar.appendChild(Object.assign(document.createElement("span"), { textContent: hint }));
  for (const step of ZOOM_BUTTONS) {
    const button = Object.assign(document.createElement("button"), { textContent: step.text, title: step.title });
    button.setAttribute("aria-label", step.title);
    button.onclick = () => zoom(chart, step);
    bar.appendChild(button);
  }
  chart.root.appendChild(bar);
  chart.plot.on("plotly_doubleclick", () => zoom(chart, {}));
}

// A pin or a move redraws the chart. While `uirevision` stays the same, so does the planner's zoom.
function keepZoom(chart, layout) {
  const before = chart.plot.layout;
  const zoomed = before && String(before.xaxis.range) !== String(chart.homeRange);
  chart.homeRange = [...layout.xaxis.range];
  if (zoomed && layout.uirevision && layout.uirevision === before.uirevision) {
    layout.xaxis.range = before.xaxis.range;
  }
}
