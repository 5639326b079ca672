// Hours, days and months along a folded axis, which Plotly would number in its own places.

const HOUR_STEPS = [1, 5, 15, 30, 60, 120, 240, 360, 720].map((minutes) => minutes * 60);
const TICK_LINE = 1.4; // of the font size

// Each day, month or year that reaches into the view: its first moment as a date, and its edges in pixels.
function periodsIn(frame, kind) {
  const { clock } = frame;
  const first = dateOf(clock, timeAt(clock, frame.from));
  const [year, month, day] = [first.getUTCFullYear(), first.getUTCMonth(), first.getUTCDate()];
  const startOf = {
    day: (count) => Date.UTC(year, month, day + count),
    month: (count) => Date.UTC(year, month + count),
    year: (count) => Date.UTC(year + count, 0),
  }[kind];
  const edge = (count) => frame.x(placeOf(clock, startOf(count) / 1000 - clock.zero));
  const periods = [];
  for (let count = 0; edge(count) < frame.right; count++) {
    const [left, right] = [Math.max(edge(count), frame.left), Math.min(edge(count + 1), frame.right)];
    periods.push({ date: new Date(startOf(count)), left, right });
  }
  return periods;
}

// Each period's fullest name that fits it.
function namedPeriods(frame, kind, namesOf, bold) {
  return periodsIn(frame, kind).map(({ date, left, right }) => ({
    text: namesOf(date).find((name) => textWidth(name, frame.fontSize, frame.family, bold) + 3 <= right - left),
    x: (left + right) / 2,
    line: left,
    bold,
  }));
}

// Each stretch between folds counts from its own first whole hour, so a day begins with its first shift.
function hourTicks(frame) {
  const { clock } = frame;
  const xOf = (time) => frame.x(placeOf(clock, time));
  const [first, last] = [frame.from, frame.to].map((place) => timeAt(clock, place));
  const edges = [-Infinity, ...(clock.isFolded ? clock.times : []), Infinity];
  return edges.slice(1).flatMap((closes, i) => {
    const [opens, from, to] = [edges[i], Math.max(edges[i], first), Math.min(closes, last)];
    const step = from < to && HOUR_STEPS.find((seconds) => (seconds * (xOf(to) - xOf(from))) / (to - from) >= 3.6 * frame.fontSize);
    if (!step || (i % 2 && step > HOUR)) return []; // every other stretch is closed time
    const whole = Math.min(step, HOUR);
    const anchor = i ? Math.ceil((opens + clock.zero) / whole) * whole - clock.zero : -clock.zero;
    const ticks = [];
    for (let time = anchor + Math.ceil((from - anchor) / step) * step; time <= Math.min(closes - step / 2, to); time += step) {
      ticks.push({ text: hourText(dateOf(clock, time)), x: xOf(time), line: xOf(time) });
    }
    return ticks;
  });
}

// Drops the texts that would run into the one before.
function spaced(frame, ticks) {
  let free = -Infinity;
  return ticks.map((tick) => {
    const half = tick.text ? textWidth(tick.text, frame.fontSize, frame.family, tick.bold) / 2 : 0;
    if (!tick.text || tick.x - half < free) return { ...tick, text: undefined };
    free = tick.x + half + 3;
    return tick;
  });
}

// Two lines of ticks, the coarser first.
function tickLines(frame) {
  const { clock, fontSize } = frame;
  const [first, last] = [frame.from, frame.to].map((place) => timeAt(clock, place));
  const workingDays = countUpTo(clock.days, last) - countUpTo(clock.days, first);
  const perDay = Math.max(frame.width / (last - first) * DAY, last - first < 100 * DAY ? frame.width / (workingDays || Infinity) : 0);
  const shortDay = (date) => [`${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()}`, `${date.getUTCDate()}`];
  const month = (date) => MONTHS[date.getUTCMonth()];
  const months = () => namedPeriods(frame, "month", (date) => [`${month(date)} ${date.getUTCFullYear()}`, month(date)], true);
  if (perDay >= 7 * fontSize) {
    return [namedPeriods(frame, "day", (date) => [dayText(date), shortDay(date)[0]], true), hourTicks(frame)];
  }
  if (perDay >= 1.5 * fontSize) return [months(), namedPeriods(frame, "day", shortDay)];
  if (perDay >= 0.3 * fontSize) {
    const mondays = periodsIn(frame, "day").filter(({ date, left }) => date.getUTCDay() === 1 && left > frame.left);
    return [months(), mondays.map(({ date, left }) => ({ text: `${date.getUTCDate()}`, x: left, line: left }))];
  }
  const years = namedPeriods(frame, "year", (date) => [`${date.getUTCFullYear()}`], true);
  return [years, perDay * 30 < fontSize ? [] : namedPeriods(frame, "month", (date) => [month(date), month(date)[0]])];
}

// The texts, and the grid that goes behind the bars. Plotly numbers an axis with no dates itself.
function timeTicks(frame, alsoBelow) {
  if (frame.clock.zero === null) return { texts: [], grid: [] };
  const [coarse, fine] = tickLines(frame).map((ticks) => spaced(frame, ticks));
  const { fontSize: size, colours } = frame;
  const gap = TICK_LINE * size;
  const written = (ticks, line) =>
    ticks.flatMap(({ text, x, bold }) => {
      const heights = [frame.top - line * gap, ...(alsoBelow ? [frame.bottom + line * gap] : [])];
      return text ? heights.map((y) => ({ text, x, y, size, bold, colour: colours.ink })) : [];
    });
  const ruled = (ticks, from, to, colour) =>
    ticks
      .filter(({ line }, i) => line > frame.left && !(line - ticks[i - 1]?.line < size && i > 1))
      .map(({ line }) => ({ path: `M${line},${from}V${to}`, colour }));
  return {
    texts: [...written(coarse, 1.5), ...written(fine, 0.5)],
    grid: [
      ...ruled(fine, frame.top, frame.bottom, colours.grid),
      ...ruled(coarse, frame.top - 2 * gap, frame.top - gap, colours.muted),
      ...ruled(coarse, frame.top, frame.bottom, colours.muted),
    ],
  };
}
