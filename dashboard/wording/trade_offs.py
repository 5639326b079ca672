"""Differences between plans, and the meaning of the priorities, in a planner's words. Not escaped."""

from dashboard.wording.text import (
    count_of,
    format_measure,
    format_number,
    has_due_dates,
    is_weighted,
    late_orders,
)
from solver.decision.ranking import Ranking
from solver.decision.scoring import Floats, exchange_rate
from solver.model.objectives import EXPECTED, MEASURES
from solver.model.shop import DAY, HOUR, Shop

_ALWAYS_TOLD = ("expected_late", "late_jobs", "cost", "makespan", "moved")
_TELLING_GAP = 0.1  # a wider gap to a lower bound is nearly always the bound's fault
_NOTICEABLE = 0.01  # in yardsticks, for the other measures
_FEWEST_TOLD = 0.05  # expected late orders
_PHRASES = {  # for less, and for more
    "cost": ("{} cheaper", "{} dearer"),
    "makespan": ("ends {} sooner", "ends {} later"),
    "total_tardiness": ("{} less lateness", "{} more lateness"),
    "expected_tardiness": ("{} less lateness expected", "{} more lateness expected"),
    "mean_flow_time": ("orders take {} less", "orders take {} longer"),
    "total_workload": ("{} less machine time", "{} more machine time"),
    "max_workload": ("{} less on the busiest machine", "{} more on the busiest machine"),
}


def describe_plan(values: Floats, shop: Shop, *, expected: bool = False) -> str:
    """Such as "no order late, costs 6,280, ends at 87 h"."""
    value = dict(zip(MEASURES, values.tolist(), strict=True))
    parts = []
    late = int(value["late_jobs"])
    if expected:
        parts.append(
            f"{late_orders(value['expected_late'])} orders expected late ({late or 'none'} on paper)"
        )
    elif has_due_dates(shop):
        parts.append(f"{count_of(late, 'order')} late" if late else "no order late")
    if value["cost"]:
        parts.append(f"costs {format_measure('cost', round(value['cost']), shop)}")
    end = shop.describe_time(round(value["makespan"] * shop.unit_seconds))
    parts.append(f"ends {end[:16]}" if shop.start else f"ends at {end}")
    if value["moved"]:
        parts.append(f"{count_of(int(value['moved']), 'operation')} moved")
    return ", ".join(parts)


def describe_difference(ranking: Ranking, plan: int, reference: int, shop: Shop) -> str:
    """Such as "2 more orders late, 1,900 cheaper, ends a day sooner". It names a gain and a loss."""
    changes = ranking.values[plan] - ranking.values[reference]
    change = {name: float(value) for name, value in zip(MEASURES, changes, strict=True) if abs(value) > 1e-6}
    size = dict(zip(MEASURES, abs(changes) / ranking.scale.yardstick, strict=True))
    on_paper = ("late_jobs", "total_tardiness")
    (late, tardiness), ignored = (EXPECTED, on_paper) if ranking.scale.expects else (on_paper, EXPECTED)
    change = {name: value for name, value in change.items() if name not in ignored}
    if abs(change.get(late, 0)) < _FEWEST_TOLD:
        change.pop(late, None)
    told = [name for name in _ALWAYS_TOLD if name in change]
    if late not in told and tardiness in change and size[tardiness] >= _NOTICEABLE:
        told.insert(0, tardiness)
    for sign in (-1, 1):
        others = [name for name in change if change[name] * sign > 0]
        if others and not set(others) & set(told):
            told.append(max(others, key=size.__getitem__))
    return ", ".join(_phrase(name, change[name], shop) for name in told) or "the same figures"


def describe_priorities(ranking: Ranking, shop: Shop) -> str:
    """Such as "You would pay about 40 to save an hour of lateness." Empty if nothing is traded."""
    lateness = "to save an hour of lateness" + (" on an order of weight 1" if is_weighted(shop) else "")
    hour, gains = HOUR / shop.unit_seconds, {"makespan": "to end an hour sooner"}
    if has_due_dates(shop):
        gains = {"total_tardiness": lateness} | gains
    has_costs = bool(
        any(machine.rate for machine in shop.machines) and ranking.weights[MEASURES.index("cost")]
    )
    paid = "cost" if has_costs else "makespan" if len(gains) > 1 else "total_workload"
    rates = {
        name: exchange_rate(ranking.scale, ranking.weights, name, paid) for name in gains if name != paid
    }
    prices = [f"{_price(paid, rate * hour, shop)} {gains[name]}" for name, rate in rates.items() if rate]
    if ranking.scale.expects and (
        rate := exchange_rate(ranking.scale, ranking.weights, "expected_late", paid)
    ):
        prices.insert(0, f"{_price(paid, rate, shop)} to have one order fewer late")
    if per_move := exchange_rate(ranking.scale, ranking.weights, "moved", paid):
        prices.append(f"{_price(paid, per_move, shop)} to leave one operation where it is")
    verb = {"cost": "pay", "makespan": "end", "total_workload": "spend"}[paid]
    if len(prices) > 1:
        prices[-1] = f"and {prices[-1]}"
    return f"You would {verb} {', '.join(prices)}." if prices else ""


def _price(name: str, amount: float, shop: Shop) -> str:
    text = f"about {format_measure(name, float(f'{amount:.2g}'), shop)}"
    return text + {"cost": "", "makespan": " later", "total_workload": " more machine time"}[name]


def _phrase(name: str, change: float, shop: Shop) -> str:
    if name in _PHRASES:
        return _PHRASES[name][change > 0].format(_amount(name, abs(change), shop))
    if name == "expected_late":
        return f"{late_orders(abs(change))} {'more' if change > 0 else 'fewer'} orders expected late"
    count, noun = int(abs(change)), "order" if name == "late_jobs" else "operation"
    nouns = f"{'more' if change > 0 else 'fewer'} {noun}"
    return f"{count_of(count, nouns)} {'late' if name == 'late_jobs' else 'moved'}"


def _amount(name: str, amount: float, shop: Shop) -> str:
    seconds = amount * shop.unit_seconds
    if name == "makespan" and shop.start and seconds >= 0.9 * DAY:
        days = round(2 * seconds / DAY) / 2
        return "a day" if days == 1 else f"{format_number(days)} days"
    if name != "cost" and shop.start and seconds >= 2 * HOUR:
        return f"{format_number(round(seconds / HOUR))} h"
    return format_measure(name, float(f"{amount:.3g}"), shop)


def room_to_gain(best: float, bound: float) -> float | None:
    """The share that could at most be gained. None if the bound is so far off that it says little."""
    share = (best - bound) / best if best > bound + 1e-6 else 0.0
    return share if share <= _TELLING_GAP else None
