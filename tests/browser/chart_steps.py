"""Things a planner does to a chart, for any browser test. Charts are found by their Streamlit key."""

from pathlib import Path

GANTT = "gantt"
PARALLEL = "parallel"
SCATTER = "scatter"


def chart(page, key):
    """The plot, once it is drawn."""
    plot = page.locator(f'.st-key-{key} .chart[aria-busy="false"] .js-plotly-plot')
    plot.wait_for()
    plot.scroll_into_view_if_needed()
    return plot


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def brush(page, axis, low=0.0, high=0.5):
    """On Explore, keep part of the axis at this position; 0 is its bottom and 1 its top."""
    box = chart(page, PARALLEL).locator(".axis-brush .background").nth(axis).bounding_box()
    x, bottom = box["x"] + box["width"] / 2, box["y"] + box["height"] - 1
    drag(page, (x, bottom - high * (box["height"] - 2)), (x, bottom - low * (box["height"] - 2)))


def download(page, label):
    """Click a download button and return the file's name and bytes."""
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.suggested_filename, Path(started.value.path()).read_bytes()


def download_png(page):
    """On Schedule, the bytes of the chart's picture."""
    chart(page, GANTT)
    return download(page, "Chart (PNG)")[1]


def bars(page, key=GANTT):
    """The chart's runs by operation: row name, start and end in the axis's numbers, and middle on screen."""
    found = chart(page, key).evaluate(
        """plot => {
            const runs = plot.data.find(trace => trace.meta?.role === "runs");
            const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
            const rowY = row => box.top + yaxis._offset + yaxis.l2p(row);
            return runs.base.map((start, i) => {
                const end = start + runs.x[i];
                return {
                    operation: runs.meta.operations[i], row: yaxis.ticktext[runs.y[i]], start, end,
                    x: box.left + xaxis._offset + xaxis.l2p((start + end) / 2), y: rowY(runs.y[i]),
                    targets: Object.fromEntries(runs.meta.targets[i].map(r => [yaxis.ticktext[r], rowY(r)])),
                };
            });
        }"""
    )
    return {bar["operation"]: bar for bar in found}
