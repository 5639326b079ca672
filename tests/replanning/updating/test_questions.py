"""Quotes that come back as orders, new machines, older exports, and what else an update must point out."""

from dataclasses import replace

import pytest

from solver import ShopError, update
from solver.model.shop import HOUR, Changeover, Downtime, Machine, Precedence, Progress, Shift
from solver.replanning.updating.update import Updater
from solver.tables.updates import Export
from tests.replanning.updating.test_update import EITHER, ROWS, SHOP, export, with_status
from tests.shops import WEEKDAYS, job

QUOTE = job("Rush", {"Saw": 1}, EITHER, quantity=3, part="Flange", customer="Z", weight=5)
ORDER = replace(QUOTE, name="WO-1", weight=2, due=80 * HOUR)
PINS = (Progress("Rush", "1", "pinned", "Saw", 30 * HOUR), Progress("Rush", "2", "pinned", "N", 34 * HOUR))
QUOTED = replace(
    SHOP, jobs=(*SHOP.jobs, QUOTE), progress=PINS, precedence=(Precedence("B", "Rush", "", "1"),)
)


def with_order(order):
    return replace(SHOP, jobs=(*SHOP.jobs, order))


@pytest.mark.parametrize("labels", [("1", "2"), ("10", "20")])
def test_a_quote_takes_the_exports_number_and_keeps_its_pins_weight_and_links(labels):
    steps = tuple(replace(step, label=label) for step, label in zip(ORDER.operations, labels, strict=True))
    order, answers = replace(ORDER, operations=steps), {"same:Rush": "WO-1"}
    done = update(QUOTED, with_order(order), answers=answers)
    assert done.shop.jobs == (*SHOP.jobs, replace(order, weight=5))
    assert done.shop.progress == tuple(
        replace(pin, job="WO-1", operation=label) for pin, label in zip(PINS, labels, strict=True)
    )
    assert done.shop.precedence == (Precedence("B", "WO-1", "", labels[0]),)
    assert (done.renamed, done.new, done.missing, done.questions) == ((("Rush", "WO-1"),), (), (), ())
    assert update(done.shop, done.shop, answers=answers).shop == done.shop


def test_unanswered_it_is_a_warning_and_no_keeps_both():
    done = update(QUOTED, with_order(ORDER), keep_missing=True)
    assert [(one.option, one.choices) for one in done.questions] == [("same:Rush", ("WO-1", "no"))]
    assert "Both are planned" in str(done.warnings[0])
    done = update(QUOTED, with_order(ORDER), keep_missing=True, answers={"same:Rush": "no"})
    assert (len(done.shop.jobs), done.questions, done.warnings) == (4, (), ())


@pytest.mark.parametrize(
    ("changes", "is_asked"),
    [
        ({"quantity": 4}, True),
        ({"customer": "Z Ltd"}, True),
        ({"part": "", "customer": ""}, True),
        ({"part": "Shaft"}, False),
        ({"quantity": 4, "customer": "Y"}, False),
    ],
)
def test_the_planners_own_order_is_asked_about_even_if_one_thing_differs(changes, is_asked):
    updater = Updater(QUOTED, Export.of(with_order(replace(ORDER, **changes))), SHOP)
    assert bool(updater.run()[0].questions) == is_asked


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"same:Rush": "A"}, "A is not one of the export's new orders"),
        ({"same:B": "WO-1"}, "B is not an order that only the shop has"),
        ({"older": "no"}, "Use apply"),
        ({"like:X": "Y"}, "no machine Y"),
        ({"rate:X": "dear"}, "not a rate"),
    ],
)
def test_an_answer_that_cannot_hold_is_refused(answers, message):
    with pytest.raises(ShopError, match=message):
        update(QUOTED, export(*ROWS, "WO-1,1,X,1"), answers=answers)


@pytest.mark.parametrize(
    ("answers", "rate", "like"),
    [({}, 60, "N"), ({"like:X": "M"}, 50, "M"), ({"like:X": "no"}, 0, ""), ({"rate:X": "72.5"}, 72.5, "N")],
)
def test_a_new_machine_is_announced_and_set_up_like_its_alternative(answers, rate, like):
    shifts = (Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR, "N"),)
    shop = replace(SHOP, shifts=shifts, changeovers=(Changeover("a", "b", HOUR, "N"),))
    done = update(shop, export(*ROWS[:3], "B,1,Mills,1", "B,1,X,1"), answers=answers)
    assert done.new_machines == ((Machine("X", rate), like),)
    assert done.shop.machines[-1] == Machine("X", rate)
    for rows in (done.shop.shifts, done.shop.changeovers):
        assert [row.machine for row in rows] == (["N", "X"] if like == "N" else ["N"])
    assert "X is a new machine" in done.warnings[-1].message


def test_progress_that_an_export_takes_back_is_questioned():
    later = update(SHOP, with_status("done", "done", "open", "open"), now=30 * HOUR).shop
    older = with_status("done", "open", "open", "open")
    done = update(later, older)
    assert [question.option for question in done.questions] == ["older"]
    assert "an earlier export reported: A operation 2." in done.warnings[0].message
    assert update(later, older, answers={"older": "apply"}) == replace(done, warnings=(), questions=())
    assert "has no statuses" in update(later, export(*ROWS)).warnings[0].message


def test_a_cancelled_order_is_not_called_finished():
    done = update(
        SHOP,
        export(*(f"{row},done" for row in ROWS[:3]), "B,1,M,1,cancelled", "C,1,M,1,open", more=",status"),
    )
    assert (done.finished, done.completed, done.cancelled) == (("A", "B"), ("A",), ("B",))


@pytest.mark.parametrize(("first", "is_warned"), [("done", True), ("running", False)])
def test_a_quantity_that_is_raised_after_a_step_is_complete_is_pointed_out(first, is_warned):
    given = with_status(f"{first},6", "open,6", "open,6", "open,1", more=",status,quantity")
    told = " ".join(map(str, update(SHOP, given, now=30 * HOUR).warnings))
    assert ("A has gone up from 4 to 6 pieces, but operation 1 is complete" in told) == is_warned


@pytest.mark.parametrize(
    ("machine", "start", "is_released"), [("N", 9, True), (None, 8, True), ("N", 10, False), ("M", 9, False)]
)
def test_a_pin_that_starts_while_its_machine_is_down_is_released(machine, start, is_released):
    pin = Progress("B", "1", "pinned", "N", start * HOUR)
    shop = replace(SHOP, progress=(pin,), downtime=(Downtime(8 * HOUR, 10 * HOUR, machine),))
    assert update(shop, export(*ROWS)).released == (pin,) * is_released
