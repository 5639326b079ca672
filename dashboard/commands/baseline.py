"""`--baseline`: the schedule that the floor has, and what a new plan changes in it."""

from argparse import Namespace

from dashboard.commands.errors import CommandError
from dashboard.commands.shop_input import print_warnings
from dashboard.scenario.risk import has_chances, risk_change
from dashboard.wording.text import count_of, has_due_dates, late_orders
from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.model.problems import listing
from solver.model.shop import Shop
from solver.reports.changes import change_summary
from solver.tables.schedules import baseline_doubts, read_schedule


def read_baseline(arguments: Namespace, shop: Shop) -> Schedule | None:
    """Prints the warnings. With no baseline, refuses the flags that need one."""
    if arguments.baseline is None:
        moved = dict(arguments.limit).get("moved")
        flags = {"--freeze": arguments.freeze, "--move-weight": arguments.move_weight, "--limit moved": moved}
        for flag, value in flags.items():
            if value is not None:
                raise CommandError(
                    f"{flag} needs the schedule that the floor has. Add --baseline SCHEDULE.csv."
                )
        return None
    baseline = read_schedule(
        arguments.baseline, shop, date_order=arguments.date_order, encoding=arguments.encoding
    )
    print_warnings(baseline_doubts(baseline, shop))
    return baseline


def print_changes(plan: Plan, baseline: Schedule) -> None:
    changes = change_summary(plan, baseline)
    elsewhere = f" ({changes.to_other_machines:,} to another machine)" if changes.moved else ""
    print(
        f"Against the baseline: {count_of(changes.moved, 'operation')} moved{elsewhere}, "
        f"{changes.new:,} new; {changes.earlier:,} more start earlier and {changes.later:,} later."
    )
    if has_due_dates(plan.shop):
        print(f"  Newly late: {listing(list(changes.newly_late), 30) or 'none'}")
        print(f"  Newly on time: {listing(list(changes.newly_on_time), 30) or 'none'}")
    if has_chances(plan.shop):
        from solver.search.carry_over import carry_over  # which loads numba

        if change := risk_change(carry_over(baseline, plan.shop), plan, plan.shop.variation):
            kept = f"{late_orders(change.before)} if the floor kept to the baseline's order"
            print(f"  Expected late orders: {late_orders(change.after)}, against {kept}")
