"""Jobs that take their part's routing."""

import pytest

from solver.tables import limits
from tests.tables.examples import csv_files, refusal


def read(steps, parts):
    return csv_files(
        None,
        routings="part,operation,machine,time\n" + "".join(f"{step},1\n" for step in steps.split()),
        jobs="job,part\n" + "".join(f"W{at},{part}\n" for at, part in enumerate(parts)),
    )


@pytest.mark.parametrize(
    ("steps", "part"),
    [
        ("Axle.,10,Saw Axle,20,Lathe", "Axle"),
        ("Axel,10,Saw Axle,20,Lathe", "Axle"),
        ("Axel,20,Mill Axle,10,Saw Axle,20,Lathe", "Axle"),
        ("FL-330,10,Saw FL-3300,20,Lathe Hub,10,Saw", "FL-3300"),
    ],
)
def test_an_unused_routing_that_is_nearly_named_like_a_used_one_is_warned_of(steps, part):
    (warning,) = read(steps, [part]).warnings
    assert warning.rows == (2,) and f'belongs to "{part}"' in warning.fix


@pytest.mark.parametrize(
    ("steps", "parts"),
    [
        ("FL-3301,10,Saw FL-3300,10,Saw FL-3300,20,Lathe", ["FL-3300"]),
        ("PinL,10,Saw PinL,20,Mill PinR,10,Saw PinR,20,Mill", ["PinR"]),
        ("Hub,10,Saw Axle,20,Lathe", ["Axle"]),
        ("Axel,10,Saw Axle,20,Lathe", ["Axle", "Axel"]),
    ],
)
def test_other_parts_with_like_names_are_not(steps, parts):
    assert read(steps, parts).warnings == ()


def test_routings_count_against_the_limits_before_they_are_copied(monkeypatch):
    steps = " ".join(f"P,{label},M" for label in range(1, 3001))
    assert "limit is 200,000 operations" in str(refusal(read, steps, ["P"] * 6000))
    monkeypatch.setattr(limits, "MAX_OPTIONS", 5)
    assert "limit is 5 machine times" in str(refusal(read, "P,1,M P,1,N", ["P"] * 3))
