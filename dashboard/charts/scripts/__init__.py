"""What a Gantt chart does in the browser, both in the dashboard and in an exported page."""

from importlib.resources import files

_FOLDER = files(__name__)
_SCRIPTS = ("clock", "figure", "shapes", "ticks", "labels", "routes", "overlay", "zoom", "sheet")

GANTT_SCRIPT = "\n".join(_FOLDER.joinpath(f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS)
GANTT_STYLE = _FOLDER.joinpath("zoom.css").read_text(encoding="utf-8")
