// Saves a Gantt chart as it is on the screen, but always light, on white: these files get printed.

async function downloadPng(chart) {
  await chart.drawn;
  const { plot, data } = chart;
  const figure = parseInPalette(JSON.stringify(figureWithLabels(plot)), data.palettes, "light");
  figure.layout.paper_bgcolor = data.palettes.light.paper;
  await savePng(Plotly, figure, plot._fullLayout, data.pngName);
}

// The button is Streamlit's, so that it matches the other downloads; its key becomes a class.
function listenForPngButton(chart, signal) {
  const button = `.st-key-${CSS.escape(chart.data.key)}-png button`;
  const onClick = (event) => {
    if (!event.target.closest?.(button)) return;
    event.stopPropagation(); // the server has nothing to do
    downloadPng(chart);
  };
  document.addEventListener("click", onClick, { capture: true, signal });
}
