// Buttons that zoom and scroll a Gantt chart: in a busy chart there is no empty place to drag on.
// `chart` has the `plot`, the `root` around it, the `homeRange` on which it opens, and a `period` once
// Day or Week is chosen.

const PERIODS = { Day: DAY, Week: 7 * DAY };
const NARROWEST_SECONDS = 10;

// The working day on show: today if now is in view, or else the first that begins about the left edge.
function dayOnShow(chart) {
  const { xaxis, meta } = chart.plot.layout;
  const [left, right] = xaxis.range;
  const now = placeOf(meta.clock, meta.clock.now);
  const spare = placeOf(meta.clock, meta.clock.days[0] + HOUR) - placeOf(meta.clock, meta.clock.days[0]);
  const place = !chart.period && left <= now && now < right ? now : left + Math.min((right - left) / 40, 3 * spare);
  const starts = meta.clock.days.map((time) => placeOf(meta.clock, time));
  return Math.max(countUpTo(starts, place + spare / 3) - 1, 0);
}

// `steps` days or weeks on from the day on show. A week is seven days of the calendar.
function showPeriod(chart, period, steps) {
  const { clock } = chart.plot.layout.meta;
  const { days } = clock;
  const weekOn = (day, weeks) => countUpTo(days, days[day] + weeks * PERIODS.Week - DAY / 2);
  const wanted = period === "Day" ? dayOnShow(chart) + steps : steps ? weekOn(dayOnShow(chart), steps) : dayOnShow(chart);
  const day = Math.max(0, Math.min(wanted, days.length - 1));
  const end = days[period === "Day" ? day + 1 : weekOn(day, 1)] ?? days[day] + PERIODS[period];
  const [left, right] = [days[day], end].map((time) => placeOf(clock, time));
  return showRange(chart, [left - (right - left) / 200, right], period);
}

function showRange(chart, range, period) {
  chart.period = period;
  chart.periodRange = String(range);
  return Plotly.relayout(chart.plot, { "xaxis.range": [...range] });
}

// Zooming holds the left edge: the next hours matter most.
function shiftAndScale(chart, shift, scale) {
  const { xaxis, meta } = chart.plot.layout;
  const [left, right] = xaxis.range;
  const from = left + shift * (right - left);
  const widest = 4 * Math.max(meta.clock.whole[1] - meta.clock.whole[0], (7 * DAY) / meta.clock.unitSeconds);
  const width = Math.min(Math.max(scale * (right - left), NARROWEST_SECONDS / meta.clock.unitSeconds), widest);
  return showRange(chart, [from, from + width]);
}

function zoomButtons(chart) {
  const step = (way) => (chart.period ? showPeriod(chart, chart.period, way) : shiftAndScale(chart, way / 2, 1));
  return [
    { text: "Reset", title: "Reset the zoom", act: () => showRange(chart, chart.homeRange) },
    { text: "Day", title: "One working day", act: () => showPeriod(chart, "Day", 0) },
    { text: "Week", title: "One week", act: () => showPeriod(chart, "Week", 0) },
    { text: "All", title: "The whole plan", act: () => showRange(chart, chart.plot.layout.meta.clock.whole) },
    { text: "‹", title: "Earlier", act: () => step(-1) },
    { text: "›", title: "Later", act: () => step(1) },
    { text: "+", title: "Zoom in", act: () => shiftAndScale(chart, 0, 0.5) },
    { text: "−", title: "Zoom out", act: () => shiftAndScale(chart, 0, 2) },
  ];
}

function addZoomButtons(chart, hint) {
  const { plot } = chart;
  const bar = Object.assign(document.createElement("div"), { className: "chart-zoom" });
  bar.appendChild(Object.assign(document.createElement("span"), { textContent: hint }));
  const buttons = {};
  for (const { text, title, act } of zoomButtons(chart)) {
    buttons[text] = bar.appendChild(Object.assign(document.createElement("button"), { textContent: text, title, onclick: act }));
    if (text.length === 1) buttons[text].setAttribute("aria-label", title);
  }
  const refresh = () => {
    const { xaxis, meta } = plot.layout;
    if (String(xaxis.range) !== chart.periodRange) chart.period = undefined; // zoomed with the mouse
    for (const period of Object.keys(PERIODS)) {
      buttons[period].hidden = !meta.clock.days.length;
      buttons[period].setAttribute("aria-pressed", chart.period === period);
    }
    buttons.All.setAttribute("aria-pressed", String(xaxis.range) === String(meta.clock.whole));
  };
  chart.root.appendChild(bar);
  plot.on("plotly_afterplot", refresh);
  plot.on("plotly_doubleclick", () => showRange(chart, chart.homeRange));
  refresh();
}

// A pin or a move redraws the chart, and may change its folds. While `uirevision` stays the same, so
// does the period that the planner has zoomed to.
function keepZoom(chart, layout) {
  const before = chart.plot.layout;
  const zoomed = before && String(before.xaxis.range) !== String(chart.homeRange);
  chart.homeRange = [...layout.xaxis.range];
  if (!zoomed || !layout.uirevision || layout.uirevision !== before.uirevision) return;
  const [was, is] = [before.meta.clock, layout.meta.clock];
  const isSame = String(was.times) === String(is.times);
  layout.xaxis.range = before.xaxis.range.map((place) => (isSame ? place : placeOf(is, timeAt(was, place))));
  chart.periodRange = String(layout.xaxis.range);
}
