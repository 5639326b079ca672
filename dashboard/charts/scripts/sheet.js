// The period on screen as a sheet for the wall: A3, with a heading and a key to the marks and orders.
// A PNG made here needs no Chrome on the server and no network.

const A3 = [1587, 1123]; // at 96 pixels to the inch
const PRINT_SCALE = 300 / 96;
const LARGEST_CANVAS = 16000; // pixels a side that every browser can draw
const SHEET = { margin: 38, heading: 66, ticks: 46, font: 14, keyFont: 12, keyLine: 17 };
const ROW_PIXELS = { least: 16, wanted: 19, most: 72 };
const IMAGE_FONT = "Segoe UI, Helvetica, Arial, sans-serif"; // a picture cannot use the page's own font
const MOST_KEY_LINES = 16;

function cutTo(text, room, size, family, bold) {
  if (textWidth(text, size, family, bold) <= room) return text;
  const letters = [...text].slice(0, 300);
  while (letters.length && textWidth(`${letters.join("")}…`, size, family, bold) > room) letters.pop();
  return letters.length ? `${letters.join("")}…` : "";
}

// The orders that have a bar in view, by name.
function ordersInView(figure, bars) {
  const [from, to] = figure.layout.xaxis.range;
  const seen = barsInView({ from, to }, bars).filter((bar) => bar.opacity >= LEAST_OPACITY);
  const colours = new Map(seen.map((bar) => [bar.job, bar.colour]));
  const orders = [...colours].map(([job, colour]) => ({ ...figure.layout.meta.orders[job], colour }));
  return orders.sort((one, other) => one.name.localeCompare(other.name, undefined, { numeric: true }));
}

// As wide a column as the entries want or, if they would then be too many lines, as narrow as a name.
function keyLayout(orders, width, family) {
  const widthOf = (text, bold) => textWidth(text, SHEET.keyFont, family, bold);
  const names = Math.min(Math.max(0, ...orders.map(({ name, late }) => widthOf(late ? `! ${name}` : name, true))), 260);
  const wanted = 38 + names + Math.min(Math.max(0, ...orders.map(({ facts }) => widthOf(facts))), 300);
  const needed = Math.min(Math.ceil(orders.length / MOST_KEY_LINES), Math.floor(width / (names + 30)));
  const columns = Math.max(Math.floor(width / wanted), needed, 1);
  return { names, columnWidth: width / columns, columns, lines: Math.min(Math.ceil(orders.length / columns), MOST_KEY_LINES) };
}

function keyShapes(frame, orders, { names, columnWidth, columns, lines }, top) {
  const { keyFont: size, keyLine, margin } = SHEET;
  const { ink, alert } = frame.colours;
  const listed = orders.length > columns * lines ? orders.slice(0, columns * lines - 1) : orders;
  const cell = (i) => ({ x: margin + Math.floor(i / lines) * columnWidth, y: top + ((i % lines) + 0.5) * keyLine });
  const style = { size, anchor: "start", colour: ink };
  const shapes = listed.flatMap(({ name, facts, late, colour }, i) => {
    const { x, y } = cell(i);
    const title = cutTo(late ? `! ${name}` : name, names, size, frame.family, true);
    return [
      { path: boxPath(x, y - 6, 14, 12), fill: colour, colour: late ? ink : colour, width: 1.5 },
      { ...style, text: title, x: x + 20, y, bold: true, colour: late ? alert : ink },
      { ...style, text: cutTo(facts, columnWidth - names - 34, size, frame.family), x: x + 26 + names, y },
    ];
  });
  const more = { ...style, ...cell(listed.length), text: `and ${orders.length - listed.length} more` };
  return listed === orders ? shapes : [...shapes, more];
}

function headingShapes(frame, by, { title, plan }, width) {
  const { margin } = SHEET;
  const period = periodText(frame);
  const room = width - 2 * margin - textWidth(period, 22, frame.family, true) - 30;
  const style = { colour: frame.colours.ink, anchor: "start", x: margin };
  const right = { ...style, anchor: "end", x: width - margin };
  const asOf = frame.clock.zero === null ? "" : `Planned from ${timeText(frame.clock, frame.clock.now, { year: true })}`;
  return [
    { ...style, text: cutTo(title, room, 28, frame.family, true), y: margin + 14, size: 28, bold: true },
    { ...style, text: [plan, `By ${by === "job" ? "order" : by}`].filter(Boolean).join(" · "), y: margin + 45, size: 16 },
    { ...right, text: period, y: margin + 14, size: 22, bold: true },
    { ...right, text: asOf, y: margin + 45, size: 16 },
  ];
}

// The first and last day of which more than a sliver is in view.
function periodText({ clock, from, to }) {
  const at = (share) => timeAt(clock, from + share * (to - from));
  if (clock.zero === null) return `${timeText(clock, Math.max(at(0), 0))} to ${timeText(clock, at(1))}`;
  const lastShift = clock.days[countUpTo(clock.days, at(0.965)) - 1] ?? -Infinity; // a night goes with its day
  const [first, last] = [at(0.03), lastShift > at(0.03) - DAY ? Math.max(lastShift, at(0.03)) : at(0.965)].map((time) => dateOf(clock, time));
  const [start, end] = [first, last].map((date) => `${dayText(date)} ${date.getUTCFullYear()}`);
  if (start === end) return end;
  return `${first.getUTCFullYear() === last.getUTCFullYear() ? dayText(first) : start} to ${end}`;
}

// Only the marks that are in view stay in the legend.
function tracesInView(figure) {
  const [from, to] = figure.layout.xaxis.range;
  const isSeen = (trace) =>
    trace.x.some((x, i) => x === null || (trace.base ? trace.base[i] + x > from && trace.base[i] < to : x >= from && x <= to));
  return figure.data.filter((trace) => trace.visible !== "legendonly" && isSeen(trace));
}

// Plotly sets a legend on one line if it can, and else in columns as wide as the widest entry.
function legendHeight(figure, width) {
  const names = [...tracesInView(figure).filter((trace) => trace.showlegend !== false).map((trace) => trace.name), "Now"];
  const widths = names.map((name) => textWidth(name, SHEET.keyFont, IMAGE_FONT) + 48);
  const isOneLine = widths.reduce((sum, each) => sum + each) <= width;
  return 20 + 20 * (isOneLine ? 1 : Math.ceil(names.length / Math.floor(width / Math.max(...widths))));
}

// Landscape while the rows have room, then upright, and at last longer than A3.
function sheetLayout(figure, orders) {
  const { yaxis, font } = figure.layout;
  const rows = yaxis.range[0] - yaxis.range[1];
  const { margin, heading, ticks, keyLine } = SHEET;
  const left = margin + 12 + Math.max(...yaxis.ticktext.map((name) => textWidth(name.replace(/<\/?b>/g, ""), SHEET.font, IMAGE_FONT, true)));
  const [landscape, upright] = [A3, [A3[1], A3[0]]].map(([width, height]) => {
    const key = keyLayout(orders, width - 2 * margin, font.family);
    const legend = legendHeight(figure, width - left - margin);
    const top = margin + heading + ticks;
    const around = top + legend + key.lines * keyLine + margin;
    const rowHeight = Math.min((height - around) / rows, ROW_PIXELS.most);
    const box = { left, top, width: width - left - margin, height: Math.max(rowHeight, ROW_PIXELS.least) * rows };
    const needed = Math.ceil(around + box.height - 0.01);
    return { width, height: Math.max(height, needed), key, legend, box, fits: rowHeight >= ROW_PIXELS.wanted };
  });
  return landscape.fits ? landscape : upright;
}

async function barsImage(figure, { width, legend, box }) {
  const height = box.top + box.height + legend;
  const layout = {
    ...figure.layout,
    paper_bgcolor: "rgba(0,0,0,0)",
    font: { ...figure.layout.font, family: IMAGE_FONT, size: SHEET.font },
    margin: { l: box.left, r: SHEET.margin, t: box.top, b: legend, autoexpand: false },
    legend: { ...figure.layout.legend, x: (SHEET.margin - 12) / width, y: 6 / height, font: { size: SHEET.keyFont } },
    yaxis: { ...figure.layout.yaxis, automargin: false },
  };
  const image = new Image();
  image.src = await Plotly.toImage({ data: tracesInView(figure), layout }, { format: "svg", width, height });
  await image.decode();
  return [image, 0, 0, width, height];
}

// `figure` must be a copy, in the light palette. `heading` has the sheet's `title` and `plan`.
async function saveSheet(figure, heading, name) {
  const { meta } = figure.layout;
  const bars = workBars(figure);
  const orders = ordersInView(figure, bars);
  const sheet = sheetLayout(figure, orders);
  const frame = frameOf(figure, sheet.box, SHEET.font);
  const scale = Math.min(PRINT_SCALE, LARGEST_CANVAS / sheet.height);
  const canvas = Object.assign(document.createElement("canvas"), { width: sheet.width * scale, height: sheet.height * scale });
  const context = canvas.getContext("2d");
  const ticks = timeTicks(frame, false);
  const labels = barLabels(frame, bars, timeOffByRow(figure));
  context.scale(scale, scale);
  paint(context, [{ path: boxPath(0, 0, sheet.width, sheet.height), fill: "white", colour: "white" }, ...ticks.grid]);
  context.drawImage(...(await barsImage(figure, sheet)));
  const key = keyShapes(frame, orders, sheet.key, frame.bottom + sheet.legend);
  paint(context, [...headingShapes(frame, meta.by, heading, sheet.width), ...ticks.texts, ...key], frame.family);
  context.clip(new Path2D(boxPath(frame.left, frame.top, frame.width, frame.height)));
  paint(context, [...routeShapes(frame, bars, meta.links, meta.selected), ...labels], frame.family);
  const href = URL.createObjectURL(await new Promise((resolve) => canvas.toBlob(resolve)));
  Object.assign(document.createElement("a"), { href, download: `${name}.png` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
