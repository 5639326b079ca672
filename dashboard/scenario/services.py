"""What every tab of one server shares: the workspace and the searches."""

import os
import threading
from pathlib import Path

import platformdirs

from dashboard.runs.runner import Runner
from dashboard.samples import load_sample
from dashboard.workspace.checkpoints import recover_searches
from dashboard.workspace.parts import Draft
from dashboard.workspace.state import Priorities, State
from dashboard.workspace.store import Workspace
from solver.decision.ahp import DEFAULT_COMPARISONS
from solver.tables.writing.shop_tables import shop_to_tables

WORKSPACE_VARIABLE = "SHOPFRONT_WORKSPACE"

_services: dict[Path, "Services"] = {}
_opening = threading.RLock()


class Services:
    """The workspace and the search queue, which all tabs of one server share."""

    def __init__(self, folder: Path) -> None:
        self.workspace = Workspace(folder)
        recover_searches(self.workspace)
        self.runner = Runner(self.workspace)

    def usual_scenario(self) -> int:
        """The one worked on last. An empty workspace gets the mould shop."""
        with _opening:
            return self.workspace.latest() or self.workspace.create("Base plan", first_state())


def first_state() -> State:
    comparisons = tuple(tuple(map(float, row)) for row in DEFAULT_COMPARISONS)
    return State(Draft.of(shop_to_tables(load_sample("mould_shop"))), Priorities(comparisons), variation=0.0)


def workspace_folder() -> Path:
    folder = os.environ.get(WORKSPACE_VARIABLE) or platformdirs.user_data_dir("shopfront", appauthor=False)
    return Path(folder).expanduser().resolve()


def open_services() -> Services:
    """This process's one set of services for the workspace folder."""
    folder = workspace_folder()
    with _opening:
        if folder not in _services:
            _services[folder] = Services(folder)
        return _services[folder]
