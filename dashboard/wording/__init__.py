"""Words, units and escapes for pages, charts and commands. Nothing here imports Streamlit."""
