"""Plotly in the browser, with what `st.plotly_chart` cannot do: brushes, dragged bars and PNG files."""

from dashboard.charts.component.chart import Drag, GanttControls, png_button, show_chart

__all__ = ["Drag", "GanttControls", "png_button", "show_chart"]
