// Clicking and dragging the bars of a Gantt chart. The server decides what either one means.

const EDITING_HINT = "Point at a bar for its route, click to pin it, or drag it elsewhere.";
const DRAG_FROM_PIXELS = 5;
const LEAST_HIT_PIXELS = 2;

// The pointer in pixels from the corner of the plotting area.
function pointerIn(plot, event) {
  const box = plot.getBoundingClientRect();
  const { xaxis, yaxis } = plot._fullLayout;
  return { x: event.clientX - box.left - xaxis._offset, y: event.clientY - box.top - yaxis._offset };
}

function barAt(chart, { x, y }) {
  const { xaxis, yaxis } = chart.plot._fullLayout;
  if (x < 0 || x > xaxis._length) return undefined;
  const row = yaxis.p2l(y);
  const inRow = chart.bars.filter((bar) => Math.abs(bar.row - row) <= bar.height / 2);
  const within = (slack) => (bar) => xaxis.l2p(bar.start) - slack <= x && x <= xaxis.l2p(bar.end) + slack;
  return inRow.find(within(0)) ?? inRow.find(within(LEAST_HIT_PIXELS));
}

function addOverlay(chart, className) {
  return chart.overlay.appendChild(Object.assign(document.createElement("div"), { className }));
}

function placeOnRow(chart, element, row, height, left, width) {
  const { xaxis, yaxis } = chart.plot._fullLayout;
  const top = yaxis.l2p(row - height / 2);
  const box = { left: xaxis._offset + left, top: yaxis._offset + top, width, height: yaxis.l2p(row + height / 2) - top };
  for (const [side, pixels] of Object.entries(box)) element.style[side] = `${pixels}px`;
}

function startGhost(chart, bar) {
  const width = chart.plot._fullLayout.xaxis._length;
  for (const row of bar.targets) placeOnRow(chart, addOverlay(chart, "chart-target"), row, 1, 0, width);
  return addOverlay(chart, "chart-ghost");
}

// The clock time at which a bar starts once it is this far along, whatever folds it has crossed.
function droppedTime(plot, bar, pixels) {
  const [left, right] = plot.layout.xaxis.range;
  return timeAt(plot.layout.meta.clock, bar.start + (pixels * (right - left)) / plot._fullLayout.xaxis._length);
}

function moveGhost(chart, ghost, bar, drop) {
  const axis = chart.plot._fullLayout.xaxis;
  const left = axis.l2p(bar.start) + drop.pixels;
  placeOnRow(chart, ghost, drop.row, bar.height, left, Math.max(axis.l2p(bar.end) - axis.l2p(bar.start), 4));
  ghost.classList.toggle("refused", !bar.targets.includes(drop.row));
  ghost.dataset.start = timeText(chart.plot.layout.meta.clock, droppedTime(chart.plot, bar, drop.pixels));
}

function followDrag(chart, bar, from) {
  const { plot } = chart;
  const finished = new AbortController();
  const listen = (name, action) => window.addEventListener(name, action, { signal: finished.signal });
  const finish = () => {
    finished.abort();
    chart.overlay.replaceChildren();
  };
  let ghost, drop;
  listen("pointermove", (event) => {
    const to = pointerIn(plot, event);
    if (!ghost && Math.hypot(to.x - from.x, to.y - from.y) < DRAG_FROM_PIXELS) return;
    ghost ??= startGhost(chart, bar);
    const lastRow = plot.layout.yaxis.tickvals.length - 1;
    const row = Math.max(0, Math.min(lastRow, Math.round(plot._fullLayout.yaxis.p2l(to.y))));
    // A hand that drags straight up or down wobbles, but means the same time.
    drop = { row, pixels: Math.abs(to.x - from.x) < DRAG_FROM_PIXELS ? 0 : to.x - from.x };
    moveGhost(chart, ghost, bar, drop);
  });
  listen("pointerup", () => {
    finish();
    if (!drop) return chart.send("pick", bar.operation);
    if (drop.row === bar.row && drop.pixels === 0) return;
    const [left, right] = plot.layout.xaxis.range;
    const pixel = ((right - left) / plot._fullLayout.xaxis._length) * plot.layout.meta.clock.unitSeconds;
    const shift = droppedTime(plot, bar, drop.pixels) - droppedTime(plot, bar, 0);
    chart.send("drag", { operation: bar.operation, row: drop.row, shift, pixel });
  });
  listen("pointercancel", finish);
  listen("keydown", (event) => event.key === "Escape" && finish());
}

function listenToBars(chart) {
  const { plot } = chart;
  chart.overlay = chart.root.appendChild(Object.assign(document.createElement("div"), { className: "chart-overlay" }));
  const grabbed = (event) => chart.data.events.includes("drag") && barAt(chart, pointerIn(plot, event));
  plot.addEventListener("pointermove", (event) => plot.classList.toggle("over-bar", Boolean(grabbed(event))));
  plot.addEventListener("pointerdown", (event) => {
    const bar = event.button === 0 && grabbed(event);
    if (!bar) return;
    event.preventDefault(); // no mouse events follow, so Plotly does not start a zoom
    Plotly.Fx.unhover(plot);
    followDrag(chart, bar, pointerIn(plot, event));
  });
}
