"""The server's searches: one a core at a time, and the rest in a queue."""

import logging
import threading

from dashboard.runs.search import Request, Search
from dashboard.workspace.checkpoints import SearchRecord
from dashboard.workspace.parts import SavedPlan
from dashboard.workspace.store import Workspace
from solver.search.budget import available_cores
from solver.search.solve import warm_up


class Runner:
    """The queue of searches. It is the server's, so a search outlives page switches and reloads."""

    def __init__(self, workspace: Workspace, cores: int | None = None) -> None:
        self.cores = cores or available_cores()
        self.unsaved: dict[int, str] = {}  # by scenario: why its last search could not be stored
        self._workspace = workspace
        self._searches: list[Search] = []
        self._lock = threading.RLock()
        self._compiler = threading.Thread(target=warm_up, args=(["hybrid"],), name="compile", daemon=True)

    def compile_in_background(self) -> None:
        """So that the first search need not begin with it."""
        self._compiler.start()

    @property
    def is_compiling(self) -> bool:
        return self._compiler.is_alive()

    def search_of(self, scenario: int) -> Search | None:
        """The scenario's newest search that is queued or under way."""
        with self._lock:
            return next(
                (each for each in reversed(self._searches) if each.request.scenario == scenario), None
            )

    def place_in_queue(self, search: Search) -> int:
        """1 for the next to begin, and 0 for one that is not waiting."""
        with self._lock:
            queue = [each for each in self._searches if each.phase == "queued"]
        return queue.index(search) + 1 if search in queue else 0

    def submit(self, request: Request, previous: SavedPlan | None = None) -> Search:
        """Queue a search. An earlier one of the same scenario is stopped first."""
        search = Search(request, SearchRecord(self._workspace, request.scenario, previous))
        with self._lock:
            self.unsaved.pop(request.scenario, None)
            self.stop(request.scenario)
            self._searches.append(search)
            self._start_next()
        return search

    def stop(self, scenario: int) -> None:
        """End the scenario's search, keeping what it has found."""
        with self._lock:
            for search in [each for each in self._searches if each.request.scenario == scenario]:
                search.stop.set()
                if search.phase == "queued":
                    self._searches.remove(search)
                    search.cancel()
                    search.over.set()

    def abandon(self, scenario: int) -> None:
        """End the scenario's search and drop what it has found."""
        with self._lock:
            for search in self._searches:
                search.is_wanted &= search.request.scenario != scenario
            self.stop(scenario)

    def shut_down(self, patience: float = 10) -> None:
        """Interrupt every search, and give each a moment to store its plans."""
        with self._lock:
            searches = list(self._searches)
            for search in searches:
                search.interrupt()
                self.stop(search.request.scenario)
        for search in searches:
            search.over.wait(patience)

    def _start_next(self) -> None:
        for search in self._searches:
            busy = {each.request.scenario for each in self._searches if each.phase != "queued"}
            if len(busy) < self.cores and search.request.scenario not in busy:
                search.phase = "searching"
                scenarios = {each.request.scenario for each in self._searches}
                share = max(1, self.cores // len(scenarios))
                threading.Thread(target=self._work, args=(search, share), name="search", daemon=True).start()

    def _work(self, search: Search, threads: int) -> None:
        try:
            while self.is_compiling:
                if search.stop.wait(0.05):
                    return search.cancel()
            search.run(threads)
        except Exception as error:  # on this thread nobody else would see it
            logging.getLogger(__name__).exception("The plans could not be saved")
            self.unsaved[search.request.scenario] = f"The plans could not be saved. {error}"
        finally:
            with self._lock:
                self._searches.remove(search)
                self._start_next()
            search.over.set()
