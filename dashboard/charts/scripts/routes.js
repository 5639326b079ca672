// An order's way through the shop: its bars outlined and joined, with dashed links to its components
// and to the assembly that it goes into.

function connector(frame, from, to, dashed) {
  const [x0, y0, x1, y1] = [frame.x(from.end), frame.y(from.row), frame.x(to.start), frame.y(to.row)];
  const bend = Math.min(Math.max((x1 - x0) / 2, 12), 60);
  const { ink } = frame.colours;
  return [
    { path: `M${x0},${y0}C${x0 + bend},${y0} ${x1 - bend},${y1} ${x1},${y1}`, colour: ink, width: 1.3, dashed },
    { path: `M${x1},${y1}l-5,-3v6z`, colour: ink, fill: ink },
  ];
}

function outline(frame, bar, dashed) {
  const [left, height] = [frame.x(bar.start), bar.height * frame.rowHeight];
  const path = boxPath(left, frame.y(bar.row) - height / 2, frame.x(bar.end) - left, height);
  return { path, colour: frame.colours.ink, width: 1.3, dashed };
}

// `links` holds pairs of operations, of which the second waits for the first.
function routeShapes(frame, bars, links, job) {
  if (job === null || job === undefined) return [];
  const byOperation = new Map(bars.map((bar) => [bar.operation, bar])); // a run, rather than its setup
  const steps = [...byOperation.values()].filter((bar) => bar.job === job).sort((a, b) => a.operation - b.operation);
  const linked = links
    .map((pair) => pair.map((operation) => byOperation.get(operation)))
    .filter((pair) => pair.every(Boolean) && pair.some((bar) => bar.job === job));
  return [
    ...bars.filter((bar) => bar.job === job).map((bar) => outline(frame, bar, false)),
    ...steps.slice(1).flatMap((bar, i) => connector(frame, steps[i], bar, false)),
    ...linked.flatMap((pair) => connector(frame, ...pair, true)),
    ...linked.flat().flatMap((bar) => (bar.job === job ? [] : [outline(frame, bar, true)])),
  ];
}
