// Brushing and clicking a parallel-coordinates chart. Limits go to the server as [name, low, high].

const NEAR_LINE_PIXELS = 8;

function hasWebgl() {
  if (hasWebgl.answer === undefined) {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext(); // browsers allow only a few at once
    hasWebgl.answer = Boolean(context);
  }
  return hasWebgl.answer;
}

// The other axes keep their limits as typed, which may reach beyond what the chart can draw.
function limitAxis(chart, position, range) {
  const { meta } = chart.plot.layout;
  const [name, bottom, top] = meta.axes[position];
  const decimals = Math.max(0, Math.ceil(-Math.log10((top - bottom) / 200))); // as fine as a pixel
  meta.limits = meta.limits.filter(([other]) => other !== name);
  if (range?.length) meta.limits.push([name, ...range.map((end) => Number(end.toFixed(decimals)))]);
  chart.send("brush", { limits: meta.limits });
}

// Without WebGL the axes are drawn at x = 0, 1, 2… from y = 0 to 1, and a box over one limits it.
function limitBoxedAxis(chart, box) {
  const { axes } = chart.plot.layout.meta;
  const position = Math.max(0, Math.min(axes.length - 1, Math.round((box.x[0] + box.x[1]) / 2)));
  const [, bottom, top] = axes[position];
  limitAxis(chart, position, box.y.map((share) => bottom + share * (top - bottom)));
}

// The plan whose line passes closest to the pointer, if any is near. Plotly cannot tell.
function planAt(plot, event) {
  const { axes, lines } = plot.layout.meta;
  const { _size: size, xaxis } = plot._fullLayout;
  const box = plot.getBoundingClientRect();
  const [x, y] = [event.clientX - box.left - size.l, event.clientY - box.top - size.t];
  const across = xaxis ? xaxis.p2l(x) : (x / size.w) * (axes.length - 1);
  const left = Math.floor(across);
  if (left < 0 || left >= axes.length - 1) return undefined;
  let [nearest, least] = [undefined, NEAR_LINE_PIXELS];
  for (const [plan, ...heights] of lines) {
    const height = heights[left] + (across - left) * (heights[left + 1] - heights[left]);
    const distance = Math.abs((1 - height) * size.h - y);
    if (distance < least) [nearest, least] = [plan, distance];
  }
  return nearest;
}

function listenToLines(chart) {
  const { plot } = chart;
  plot.on("plotly_restyle", ([change]) => {
    for (const name of Object.keys(change)) {
      const position = name.match(/^dimensions\[(\d+)\]\.constraintrange$/)?.[1];
      if (position) limitAxis(chart, position, plot.data[0].dimensions[position].constraintrange?.flat());
    }
  });
  plot.on("plotly_selected", (selection) => selection?.range && limitBoxedAxis(chart, selection.range));
  let pressedOnAxis = false;
  plot.addEventListener("pointerdown", (event) => (pressedOnAxis = event.target.closest(".y-axis")));
  plot.addEventListener("click", (event) => {
    const plan = pressedOnAxis ? undefined : planAt(plot, event);
    if (plan !== undefined) chart.send("pick", plan);
  });
}
