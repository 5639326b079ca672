"""PyJobShop on OR-Tools CP-SAT."""

from itertools import permutations

import numpy as np
from pyjobshop import Model, SolveStatus

from benchmarks.bench import verified
from solver import Plan, Shop
from solver.model.plans.measure import make_plan, measure
from solver.model.tasks.crews import alternatives
from solver.model.tasks.translation import translate

WORKERS_A_CORE = 2  # the best of 1, 2 and 4 on two cores: more workers bring more kinds of search
FAR_OFF = 10**7  # a due date for the jobs that have none, since PyJobShop wants one for each


def cp_sat(shop: Shop, objective: str, seconds: float, cores: int, seed: int) -> Plan | None:
    """The best plan for "makespan" or "total_tardiness", if one is found.

    It states links, operators and changeovers, in whole units of time. It has no shifts or setters.
    """
    unit, (model, ways) = shop.unit_seconds, _model(shop)
    model.set_objective(**{f"weight_{objective}": 1})
    result = model.solve(
        time_limit=seconds, display=False, num_workers=WORKERS_A_CORE * cores, random_seed=seed
    )
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    machine, operator = np.array([ways[task.mode] for task in result.best.tasks]).T
    start, end = np.array([(task.start, task.end) for task in result.best.tasks]).T * unit
    crew = {"operator": operator, "setup_end": start}
    setup = measure(make_plan(shop, machine, start, start, end, **crew)).setup
    return verified(make_plan(shop, machine, start - setup, start, end, **crew))


def _model(shop: Shop) -> tuple[Model, list[tuple[int, int]]]:
    """With the machine and operator of each mode."""
    unit, model, tasks, ways = shop.unit_seconds, Model(), [], []
    machines = [model.add_machine() for _ in shop.machines]
    # A resource that serves one at a time is best stated as a machine.
    people = [
        model.add_machine() if each.count == 1 else model.add_renewable(each.count) for each in shop.resources
    ]
    for job in shop.jobs:
        order = model.add_job(
            int(job.weight), job.release // unit, due_date=FAR_OFF if job.due is None else job.due // unit
        )
        tasks += [model.add_task(order) for _ in job.operations]
    for index, (task, (job, operation)) in enumerate(zip(tasks, shop.operations, strict=True)):
        for option in operation.options:
            machine = shop.machine_index[option.machine]
            for who in alternatives(shop, option)[0]:
                needs = [machines[machine], *([people[who]] if who >= 0 else [])]
                demands = [0, int(shop.resources[who].count > 1)] if who >= 0 else [0]
                model.add_mode(task, needs, job.run_time(option) // unit, demands)
                ways.append((machine, who))
        for earlier in translate(shop).tasks[index].arcs:
            model.add_end_before_start(tasks[earlier], task)
    for name, number in shop.machine_index.items() if shop.changeovers else ():
        there = [
            (task, job)
            for task, (job, step) in zip(tasks, shop.operations, strict=True)
            if step.option_on(name)
        ]
        for (first, before), (second, after) in permutations(there, 2):
            model.add_setup_time(
                machines[number],
                first,
                second,
                shop.changeover_time(name, before.family, after.family) // unit,
            )
    return model, ways
