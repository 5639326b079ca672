import random

import pytest

from dashboard.charts.order_labels import short_names
from solver.model.shop import Job, Shop


def forms(*names):
    return short_names(Shop(tuple(Job(name, ()) for name in names), ()))


@pytest.mark.parametrize(
    ("names", "shorter"),
    [
        (("WO-2027-0412 Shaft", "WO-2027-0413 Shaft"), ["WO-2027-0412", "0412", "412"]),
        (("000010004711", "000010005711"), ["4711"]),
        (("Pump 4101/2", "Pump 4102/2"), ["4101/2", "1/2"]),
        (("A-100", "B-100"), []),
        (("Gear large", "Gear small"), []),
        (("Gear large", "Shaft"), ["Gear"]),
        (("J1", "J2"), []),
    ],
)
def test_an_order_number_is_shortened_as_far_as_it_still_tells_the_order(names, shorter):
    assert forms(*names)[0] == [names[0], *shorter]


@pytest.mark.parametrize("seed", range(20))
def test_no_form_belongs_to_two_orders(seed):
    rng = random.Random(seed)
    names = {"".join(rng.choices("A0112- /", k=rng.randint(1, 8))) for _ in range(12)}
    every = [form for own in forms(*sorted(names)) for form in own]
    assert len(every) == len(set(every))
