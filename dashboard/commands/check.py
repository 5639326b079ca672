"""`shopfront check`: what was read and how."""

from argparse import Namespace

from dashboard.commands.shop_input import read_input
from dashboard.wording.shop_summary import shop_facts, shop_size


def run(arguments: Namespace) -> int:
    reading = read_input(arguments)
    print(f"The shop is ready to solve: {shop_size(reading.shop)}.")
    for fact in shop_facts(reading.shop):
        print(f"  {fact}")
    if reading.notes:
        print("How it was read:")
        for note in reading.notes:
            print(f"  {note}")
    return 0
