// A PNG made here needs no Chrome on the server and no network.

const LARGEST_CANVAS = 16000; // pixels a side that every browser can draw

async function downloadPng(chart) {
  await chart.drawn;
  const { plot, data } = chart;
  // Always light, on white: these files get printed and pasted into documents.
  const figure = parseInPalette(JSON.stringify({ data: plot.data, layout: plot.layout }), data.palettes, "light");
  figure.layout.paper_bgcolor = data.palettes.light.paper;
  const { width, height } = plot._fullLayout;
  const scale = Math.min(2, LARGEST_CANVAS / height);
  const image = await Plotly.toImage(figure, { format: "png", width, height, scale });
  Object.assign(document.createElement("a"), { href: image, download: `${data.pngName}.png` }).click();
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
