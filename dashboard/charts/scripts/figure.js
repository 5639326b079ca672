// Reading a Gantt figure, and the frame that turns its places and rows into pixels.

function tracesWithRole(figure, ...roles) {
  return figure.data.filter((trace) => roles.includes(trace.meta?.role));
}

// The bars that belong to an operation: its run and, on a setter's row, its setup.
function workBars(figure) {
  return tracesWithRole(figure, "setups", "runs").flatMap((trace) =>
    trace.base.map((start, i) => ({
      start,
      end: start + trace.x[i],
      row: trace.y[i],
      height: trace.width,
      isRun: trace.meta.role === "runs",
      operation: trace.meta.operations[i],
      job: trace.meta.jobs[i],
      labels: trace.meta.labels[i],
      targets: trace.meta.targets?.[i],
      colour: trace.marker.color[i],
      opacity: trace.marker.opacity?.[i] ?? 1,
    })),
  );
}

// The shaded spans that cross each row, in order of time.
function timeOffByRow(figure) {
  const rows = figure.layout.yaxis.tickvals.map(() => []);
  for (const shading of tracesWithRole(figure, "time off")) {
    shading.base.forEach((start, i) => {
      const top = shading.y[i] - (shading.width[i] - 1) / 2;
      for (let row = top; row < top + shading.width[i]; row++) rows[row].push([start, start + shading.x[i]]);
    });
  }
  return rows.map((spans) => spans.sort((one, other) => one[0] - other[0]));
}

// `box` is the plotting area in pixels: left, top, width and height.
function frameOf(figure, box, fontSize) {
  const { xaxis, yaxis, meta, font } = figure.layout;
  const [[from, to], [lowest, highest]] = [xaxis.range, yaxis.range];
  const rowHeight = box.height / (lowest - highest);
  const { ink_color: ink, muted_color: muted, grid_color: grid, alert_color: alert } = meta.palette;
  return {
    ...box,
    right: box.left + box.width,
    bottom: box.top + box.height,
    from,
    to,
    rowHeight,
    fontSize,
    family: font.family,
    clock: meta.clock,
    colours: { ink, muted, grid, alert },
    x: (place) => box.left + ((place - from) / (to - from)) * box.width,
    y: (row) => box.top + (row - highest) * rowHeight,
  };
}

function screenFrame(plot) {
  const { xaxis, yaxis } = plot._fullLayout;
  return frameOf(plot, { left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length }, 12);
}
