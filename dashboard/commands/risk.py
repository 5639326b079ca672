"""`shopfront risk`: each job's chance of being on time, as CSV."""

import sys
from argparse import Namespace

from dashboard.commands.errors import CommandError
from dashboard.commands.shop_input import read_input, read_variation
from dashboard.wording.risk import assumption, causes_sentence, risk_headline
from dashboard.wording.text import has_due_dates
from solver.decision.risk import DEFAULT_VARIATION
from solver.reports.csv_files import script_csv
from solver.reports.risk import risk_frame
from solver.risk.assess import assess_risk, check_sampling
from solver.tables.schedules import read_schedule


def run(arguments: Namespace) -> int:
    shop = read_input(arguments).shop
    sampling = {name: getattr(arguments, name) for name in ("runs", "seed")}
    sampling["variation"] = read_variation(arguments, shop.variation or DEFAULT_VARIATION)
    try:
        check_sampling(shop, **sampling)
    except ValueError as error:
        raise CommandError(f"--{error}") from error
    schedule = read_schedule(arguments.schedule, shop, date_order=arguments.date_order)
    risk = assess_risk(schedule, shop, replanned=arguments.replanned, **sampling)
    sys.stdout.buffer.write(script_csv(risk_frame(risk, shop)))
    findings = [risk_headline(risk), causes_sentence(risk)] if has_due_dates(shop) else []
    print(*filter(None, findings), assumption(risk), sep="\n", file=sys.stderr)
    return 0
