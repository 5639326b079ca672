// Reports the limits on the axes of a parallel-coordinates chart, as [name, low, high] for each.

function hasWebgl() {
  if (hasWebgl.answer === undefined) {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext(); // browsers allow only a few at once
    hasWebgl.answer = Boolean(context);
  }
  return hasWebgl.answer;
}

function brushedLimits(plot) {
  return plot.data[0].dimensions
    .filter((axis) => axis.constraintrange?.length)
    .map((axis) => [axis.name, ...axis.constraintrange.flat()]);
}

// Without WebGL the axes are drawn at x = 0, 1, 2… from y = 0 to 1, and a box over one limits it.
function boxedLimits(plot, box) {
  const { axes, limits } = plot.layout.meta;
  const middle = Math.round((box.x[0] + box.x[1]) / 2);
  const [name, bottom, top] = axes[Math.max(0, Math.min(axes.length - 1, middle))];
  const [low, high] = box.y.map((share) => bottom + share * (top - bottom)).sort((a, b) => a - b);
  return [...limits.filter(([other]) => other !== name), [name, low, high]];
}

function listenToBrush(chart) {
  const { plot } = chart;
  plot.on("plotly_restyle", ([change]) => {
    const brushed = Object.keys(change).some((name) => name.endsWith("constraintrange"));
    if (brushed) chart.send("brush", { limits: brushedLimits(plot) });
  });
  plot.on("plotly_selected", (selection) => {
    if (selection?.range) chart.send("brush", { limits: boxedLimits(plot, selection.range) });
  });
}
