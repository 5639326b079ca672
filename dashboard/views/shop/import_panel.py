"""What was found in an upload, and what the reader needs to know, before it replaces the shop."""

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.downloads import mapping_download
from dashboard.views.shop.importing import Import
from dashboard.views.shop.mapping_form import mapping_form
from dashboard.views.shop.problems import problem_count, problem_list
from dashboard.views.shop.sources import close_import, replace_shop
from dashboard.wording.shop_summary import shop_facts, shop_size
from dashboard.wording.text import plain
from solver.model.problems import listing
from solver.model.shop import Shop
from solver.tables.files.text.code_pages import CODE_PAGES
from solver.tables.questions import Question
from solver.tables.reading import Reading
from solver.tables.writing.shop_tables import shop_to_tables

_NOTES_SHOWN = 60
_MOST_WEIGHTS = 16
_MOST_RADIO_BUTTONS = len(CODE_PAGES)


def import_panel(
    scenario: OpenScenario, pending: Import, offer: Callable[[Reading], None] | None = None
) -> None:
    """`offer` draws what can be done with the upload once it is read; by default, load it as the shop."""
    for question in list(pending.questions.values()):
        if not question.option.startswith("priority:"):
            _ask(pending, question)
    if pending.reading and pending.reading.export.priorities:
        _priority_weights(pending, pending.reading.export.priorities)
    if pending.needs_code_page:
        _encoding_field(pending)
    if pending.to_map and not pending.mapping:
        mapping_form(scenario, pending, pending.to_map)
    elif pending.reading and offer:
        offer(pending.reading)
    elif pending.reading:
        _offer(scenario, pending, pending.reading)
    else:
        need = "needs an answer" if pending.has_open_questions else f"has {problem_count(pending.problems)}"
        st.markdown(f"**{plain(pending.name)} {need}.** Your current shop has not changed.")
        with st.container(horizontal=True):
            ways_out(pending)
        if pending.has_open_questions:
            with st.expander("Details"):
                problem_list(pending.problems)
        else:
            problem_list(pending.problems)


def reading_notes(notes: Sequence[str]) -> None:
    more = [f"And {len(notes) - _NOTES_SHOWN} more."] if len(notes) > _NOTES_SHOWN else []
    st.markdown("\n".join(f"- {plain(note)}" for note in [*notes[:_NOTES_SHOWN], *more]))


def _offer(scenario: OpenScenario, pending: Import, reading: Reading) -> None:
    facts = plain(" · ".join(shop_facts(reading.shop)))
    st.success(f"**Found {shop_size(reading.shop)}** · {facts}", icon=":material/check_circle:")
    mapping = pending.mapping_to_save()
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Use this shop", type="primary"):
            if mapping:
                scenario.save_mapping(mapping.name, mapping.to_json())
            replace_shop(
                scenario, shop_to_tables(reading.shop), f"Load {pending.name}", reading.notes, pending.answers
            )
        ways_out(pending)
        if mapping:
            mapping_download("Download the mapping", mapping.name, mapping.to_json())
        st.caption("It replaces this scenario's shop and plans. Undo brings them back.")
    problem_list(reading.warnings)
    st.markdown("**How it was read**")
    reading_notes(reading.notes)


def ways_out(pending: Import) -> None:
    st.button("Cancel", on_click=close_import)
    if pending.mapping:
        st.button("Change the mapping", on_click=pending.use_mapping, args=(None,))
    else:
        st.button("Map the columns myself", on_click=pending.map_columns)


def _priority_weights(pending: Import, weights: Mapping[str, float]) -> None:
    def change(word: str, key: str) -> None:
        pending.answer(f"priority:{word}", f"{st.session_state[key]:.2f}")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for word, weight in list(weights.items())[:_MOST_WEIGHTS]:
            key = f"{pending.key}_priority_{word}_{weight}"
            st.number_input(
                f"Weight of {plain(word)}",
                0.0,
                1e6,
                min(weight, 1e6),
                0.5,
                "%g",
                key,
                on_change=change,
                args=(word, key),
                width=160,
            )


def _encoding_field(pending: Import) -> None:
    """Stands beside the names as they were read, since only the planner can see that they are wrong."""
    stated = pending.answers.get("encoding") or None
    key = f"{pending.key}_encoding_{stated}"
    names = {codec: f"{script} ({name})" for codec, (name, script) in CODE_PAGES.items()}
    choices = list(dict.fromkeys([*names, *filter(None, [stated])]))

    def choose() -> None:
        pending.questions.pop("encoding", None)
        pending.answer("encoding", st.session_state[key])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Text encoding",
            choices,
            choices.index(stated) if stated else None,
            lambda codec: names.get(codec, codec),
            key=key,
            on_change=choose,
            accept_new_options=True,
            placeholder="Found from the text",
            width=320,
        )
        if pending.reading and (accented := _accented_names(pending.reading.shop)):
            st.caption(f"Choose another if these names look wrong: {plain(listing(accented, most=6))}")


def _accented_names(shop: Shop) -> list[str]:
    names = [*(each.name for each in shop.machines), *(each.name for each in shop.jobs)]
    names += [step.name for _, step in shop.operations]
    return [name for name in dict.fromkeys(names) if not name.isascii()]


def _ask(pending: Import, question: Question) -> None:
    """An answered question stays, so that the answer can be changed."""
    key = f"{pending.key}_answer_{question.option}"

    def answer() -> None:
        pending.answer(question.option, st.session_state[key])

    wording = f"**{plain(question.wording)}**"
    labels = dict(zip(question.choices, question.labels, strict=True))
    with st.container(border=True):
        if question.option == "start":
            st.selectbox(
                wording,
                question.choices,
                None,
                lambda choice: labels.get(choice, choice),
                key=key,
                on_change=answer,
                accept_new_options=True,
                placeholder="Choose, or type a date such as 2027-04-26 06:00",
            )
        elif len(question.choices) > _MOST_RADIO_BUTTONS:
            st.selectbox(wording, question.choices, None, labels.__getitem__, key=key, on_change=answer)
        else:
            st.radio(wording, question.choices, None, lambda c: plain(labels[c]), key=key, on_change=answer)
