"""The shop, the template and saved column mappings as files."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.draft import with_settings
from dashboard.wording.text import safe_file_name
from solver.tables.values.numbers import percent_text
from solver.tables.writing.shop_files import shop_workbook, tables_workbook, template_workbook

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download_menu(scenario: OpenScenario) -> None:
    shop, tables = scenario.shop, scenario.tables
    if variation := scenario.state.variation:
        tables = with_settings(tables, variation=percent_text(variation))
    with st.popover("Download", icon=":material/download:"):
        st.download_button(
            "This shop, as a workbook",
            lambda: shop_workbook(shop) if shop else tables_workbook(tables),
            f"{safe_file_name(scenario.name)}-shop.xlsx",
            _XLSX,
            on_click="ignore",
            width="stretch",
        )
        st.download_button(
            "A template to fill in",
            template_workbook,
            "shop-template.xlsx",
            _XLSX,
            on_click="ignore",
            width="stretch",
        )
        _saved_mappings(scenario)


def mapping_download(label: str, name: str, text: str) -> None:
    st.download_button(
        label,
        text,
        f"{safe_file_name(name)}.json",
        "application/json",
        key=f"mapping_download_{label}_{name}",
        help="For `shopfront solve --mapping`.",
        icon=":material/download:",
        on_click="ignore",
    )


def _saved_mappings(scenario: OpenScenario) -> None:
    if mappings := scenario.mappings():
        st.markdown("**Saved column mappings.** A file with the same columns is read without asking.")
    for name, text in mappings.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(name, width="stretch")
            mapping_download("Download", name, text)
            st.button("Forget", key=f"mapping_forget_{name}", on_click=scenario.delete_mapping, args=(name,))
