"""Shopfront's public API is the names in `__all__`. Every submodule is internal and may change."""

from solver.decision.ahp import ahp_weights, consistency_ratio
from solver.decision.risk import JobRisk, Risk
from solver.model.baseline import Placement, Schedule
from solver.model.checks.verify import verify
from solver.model.objectives import OBJECTIVES, Objectives
from solver.model.plan import Plan
from solver.model.problems import Problem, ShopError
from solver.model.shop import (
    Changeover,
    Downtime,
    Job,
    Machine,
    Operation,
    Option,
    Precedence,
    Progress,
    Resource,
    Routing,
    Shift,
    Shop,
)
from solver.replanning.updating.update import Update, update
from solver.reports.changes import changes_frame
from solver.reports.frames import schedule_frame
from solver.risk.assess import assess_risk
from solver.risk.safer import SaferPlan, make_safer
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.result import Result, SearchReport
from solver.search.solve import solve
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.reading import Reading, read, read_shop
from solver.tables.schedules import read_schedule
from solver.tables.writing.shop_files import write_shop

__all__ = [
    "OBJECTIVES",
    "Changeover",
    "ColumnMapping",
    "Downtime",
    "Job",
    "JobRisk",
    "Machine",
    "Nsga2Parameters",
    "Objectives",
    "Operation",
    "Option",
    "Placement",
    "Plan",
    "Precedence",
    "Problem",
    "Progress",
    "Reading",
    "Resource",
    "Result",
    "Risk",
    "Routing",
    "SaferPlan",
    "Schedule",
    "SearchReport",
    "Shift",
    "Shop",
    "ShopError",
    "Update",
    "ahp_weights",
    "assess_risk",
    "changes_frame",
    "consistency_ratio",
    "make_safer",
    "read",
    "read_schedule",
    "read_shop",
    "schedule_frame",
    "solve",
    "update",
    "verify",
    "write_shop",
]
