"""`shopfront risk`: each job's chance of being on time, as CSV."""

import sys
from argparse import Namespace

from dashboard.commands.errors import CommandError
from dashboard.commands.shop_input import print_warnings, read_input
from dashboard.wording.risk import assumption, causes_sentence, risk_headline
from solver.reports.csv_files import script_csv
from solver.reports.risk import risk_frame
from solver.risk.assess import assess_risk, check_sampling
from solver.tables.schedules import read_schedule


def run(arguments: Namespace) -> int:
    shop = read_input(arguments).shop
    sampling = {name: getattr(arguments, name) for name in ("variation", "runs", "seed")}
    try:
        check_sampling(shop, **sampling)
    except ValueError as error:
        raise CommandError(f"--{error}") from error
    if arguments.variation > 1:
        print_warnings([f"--variation {arguments.variation:g} means {arguments.variation:.0%}."])
    schedule = read_schedule(arguments.schedule, shop, date_order=arguments.date_order)
    risk = assess_risk(schedule, shop, **sampling)
    sys.stdout.buffer.write(script_csv(risk_frame(risk, shop)))
    has_dues = any(job.due is not None for job in shop.jobs)
    findings = [risk_headline(risk), causes_sentence(risk)] if has_dues else []
    print(*filter(None, findings), assumption(risk.variation), sep="\n", file=sys.stderr)
    return 0
