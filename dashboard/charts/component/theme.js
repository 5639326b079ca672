// The server does not hear when the theme changes, so the browser fits the figure to it.

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 384; // light text means a dark page
}

function parseInPalette(json, palettes, wanted) {
  const swaps = new Map(
    Object.entries(palettes[wanted === "dark" ? "light" : "dark"]).map(([name, colour]) => [
      colour,
      palettes[wanted][name],
    ]),
  );
  if (![...swaps.keys()].some((colour) => json.includes(colour))) return JSON.parse(json); // far quicker
  return JSON.parse(json, (key, value) => (key.endsWith("color") && swaps.get(value)) || value);
}
