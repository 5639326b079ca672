// Keeps dates, labels and routes drawn around Plotly's bars, again after every zoom.
// They are plain SVG: changing a trace would draw every bar again.

function addLayer(plot, name, tag = "g") {
  return svgElement(tag, { class: name, "font-family": plot.layout.font.family, "pointer-events": "none" });
}

function keepOverlaid(plot) {
  const [grid, dates, labels] = ["time-grid", "time-labels", "bar-labels"].map((name) => addLayer(plot, name));
  const routes = addLayer(plot, "routes", "svg"); // an inner svg cuts off what lies outside it
  const show = (layer, shapes) => layer.replaceChildren(...shapes.map(asSvg));
  let frame, bars;
  const showRoutes = (hovered) => {
    const { links, selected } = plot.layout.meta;
    show(routes, [...new Set([selected, hovered])].flatMap((job) => routeShapes(frame, bars, links, job)));
  };
  const draw = () => {
    [frame, bars] = [screenFrame(plot), workBars(plot)];
    const ticks = timeTicks(frame, plot.layout.meta.datesBelow);
    show(grid, ticks.grid);
    show(dates, ticks.texts);
    show(labels, barLabels(frame, bars, timeOffByRow(plot)));
    showRoutes();
    const area = { x: frame.left, y: frame.top, width: frame.width, height: frame.height };
    for (const [name, value] of Object.entries(area)) routes.setAttribute(name, value);
    routes.setAttribute("viewBox", Object.values(area).join(" "));
    plot.querySelector(".cartesianlayer").before(grid);
    plot.querySelector(".infolayer").before(dates, routes, labels);
  };
  plot.on("plotly_afterplot", draw);
  plot.on("plotly_relayouting", () => [grid, dates, labels, routes].forEach((layer) => layer.replaceChildren()));
  plot.on("plotly_hover", ({ points: [point] }) => showRoutes(point.data.meta?.jobs?.[point.pointIndex]));
  plot.on("plotly_unhover", () => showRoutes());
  draw();
}
