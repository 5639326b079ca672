// Labels the bars that have room. Plotly's own bar text measures each label in the page, which takes
// many seconds at 5,000 bars.

const LABEL_INK = "#111827"; // job colours are all light, in both themes
const LABEL_PADDING = 2;
const NARROW_SHADE = 14; // pixels of time off that a label may cross
const LEAST_OPACITY = 0.3;
const SMALL_TYPE = 9.5; // pixels; 7 points on paper
const DIGIT_HEIGHT = 0.7; // of the font size

// The longest part of left..right that no wide shading covers, where a label is easiest to read.
function clearestPart(left, right, shades) {
  let best = [left, left];
  for (const [stops, resumes] of [...shades, [right, Infinity]]) {
    if (resumes <= left) continue;
    if (Math.min(stops, right) - left > best[1] - best[0]) best = [left, Math.min(stops, right)];
    left = resumes;
    if (left >= right) break;
  }
  return best;
}

// The fullest label that fits: level if any does, then in smaller type, and at last on its side.
function fittingLabel(frame, labels, width, height) {
  const usual = Math.min(frame.fontSize - 1, height);
  const small = Math.min(usual - 1.5, SMALL_TYPE);
  const fitting = (size, room) => labels.find((text) => textWidth(text, size, frame.family) <= room);
  const tries = [
    { size: usual, text: fitting(usual, width - LABEL_PADDING) },
    { size: small, text: fitting(small, width - 1) },
    { size: usual, text: width >= usual && fitting(usual, height - 1), upright: true },
    { size: small, text: width >= small * DIGIT_HEIGHT && fitting(small, height), upright: true },
  ];
  return tries.find(({ text }) => text);
}

// A number loses its first digits, as 4122 in 122, only if it fits no other way.
function bestLabel(frame, labels, width, height) {
  const [longer, last] = labels.slice(-2);
  const isCut = last && longer.endsWith(last) && /\d/.test(longer.at(-last.length - 1));
  return (isCut && fittingLabel(frame, labels.slice(0, -1), width, height)) || fittingLabel(frame, labels, width, height);
}

function barsInView(frame, bars) {
  return bars.filter((bar) => bar.end > frame.from && bar.start < frame.to);
}

// Each has its `bar`.
function barLabels(frame, bars, timeOff) {
  const shades = timeOff.map((spans) =>
    spans
      .map((span) => span.map(frame.x))
      .filter(([left, right]) => right - left > NARROW_SHADE && right > frame.left && left < frame.right),
  );
  return barsInView(frame, bars).flatMap((bar) => {
    if (bar.opacity < LEAST_OPACITY) return [];
    const seen = [Math.max(frame.x(bar.start), frame.left), Math.min(frame.x(bar.end), frame.right)];
    const [left, right] = clearestPart(...seen, shades[bar.row]);
    const label = bestLabel(frame, bar.labels, right - left, bar.height * frame.rowHeight);
    const colour = bar.opacity < 1 ? frame.colours.ink : LABEL_INK;
    return label ? [{ ...label, x: (left + right) / 2, y: frame.y(bar.row), colour, bar }] : [];
  });
}
