// Saves a Gantt chart for the period on screen, but always light: these files get printed.

async function downloadPng(chart) {
  await chart.drawn;
  const { plot, data } = chart;
  const figure = parseInPalette(JSON.stringify({ data: plot.data, layout: plot.layout }), data.palettes, "light");
  await saveSheet(figure, data.heading, data.pngName);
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
