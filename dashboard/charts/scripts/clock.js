// Places on a Gantt chart's axis as seconds after time 0, and back. time_axis.py sends the `clock`.

const HOUR = 3600;
const DAY = 24 * HOUR;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

// How many of the sorted numbers are at most `value`.
function countUpTo(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Straight between the folds' edges, and to scale beyond them.
function convert(value, from, to, scale) {
  const next = countUpTo(from, value);
  const at = Math.max(next - 1, 0);
  const slope = next && next < from.length ? (to[next] - to[at]) / (from[next] - from[at]) : scale;
  return to[at] + (value - from[at]) * slope;
}

function placeOf(clock, time) {
  return convert(time, clock.times, clock.places, 1 / clock.unitSeconds);
}

function timeAt(clock, place) {
  return convert(place, clock.places, clock.times, clock.unitSeconds);
}

// Read it with the UTC methods: the shop's clock knows nothing of the browser's time zone.
function dateOf(clock, time) {
  return new Date(Math.round(clock.zero + time) * 1000);
}

function dayText(date) {
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

function hourText(date) {
  return date.toISOString().slice(-13, -8);
}

function timeText(clock, time, { year = false } = {}) {
  if (clock.zero === null) return `${Number((time / clock.unitSeconds).toPrecision(4))} ${clock.unit}`;
  const date = dateOf(clock, time);
  return `${dayText(date)}${year ? ` ${date.getUTCFullYear()}` : ""} ${hourText(date)}`;
}
