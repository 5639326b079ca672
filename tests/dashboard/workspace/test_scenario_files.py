"""A scenario exported as one file, and imported again."""

import io
import pickle
import random
import zipfile
from dataclasses import replace

import pytest

from dashboard.workspace import exchange
from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.exchange import export_scenario, import_scenario
from dashboard.workspace.parts import Part, SavedRun
from dashboard.workspace.state import Choice
from tests.dashboard.stored_formats import STORED, contents

FILE = (STORED / "format_1" / "scenario.shopfront").read_bytes()


def with_index(old, new):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(FILE)) as source, zipfile.ZipFile(buffer, "w") as target:
        assert old in source.read("scenario.json")
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, data.replace(old, new) if name == "scenario.json" else data)
    return buffer.getvalue()


def test_a_scenario_comes_back_the_same(solved):
    scenario = solved
    scenario.choose(4)
    before, data = contents(scenario), export_scenario("车间 / A", scenario.state)
    scenario.open(scenario.services.workspace.create(*import_scenario(data)))
    assert (scenario.name, contents(scenario)) == ("车间 / A", before)
    assert export_scenario("车间 / A", scenario.state) == data


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (b"", "not a whole scenario file"),
        (pickle.dumps({"name": "x"}), "not a whole scenario file"),
        (FILE[: len(FILE) // 2], "not a whole scenario file"),
        (with_index(b'"version": 1', b'"version": 99'), "newer Shopfront"),
        (with_index(b'"eigenvector"', b'"guess"'), "damaged"),
        (with_index(b"9.0", b"90.0"), "1/9 to 9"),
    ],
    ids=["empty", "pickle", "cut short", "newer", "unknown method", "off the scale"],
)
def test_other_files_are_refused_with_the_cause(data, complaint):
    with pytest.raises(WorkspaceError, match=complaint):
        import_scenario(data)


def test_a_file_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(exchange, "LARGEST_UNPACKED", 1000)
    with pytest.raises(WorkspaceError, match="unpacks to more than"):
        import_scenario(FILE)


def test_a_plan_that_flatters_itself_is_refused():
    _, state = import_scenario(FILE)
    run = state.run.run
    *honest, last = run.result.plans
    plans = (*honest, replace(last, objectives=last.objectives._replace(cost=1)))
    forged = state.with_changes({"run": SavedRun.of(replace(run, result=replace(run.result, plans=plans)))})
    with pytest.raises(WorkspaceError, match=f"plan {len(plans)} breaks"):
        import_scenario(export_scenario("Forged", forged))


def test_a_choice_beyond_the_plans_is_refused():
    _, state = import_scenario(FILE)
    with pytest.raises(WorkspaceError, match="chosen plan"):
        import_scenario(export_scenario("Odd", state.with_changes({"choice": Choice(99)})))


def test_a_mangled_file_gives_a_scenario_or_our_own_error():
    rng, (_, state), refused = random.Random(0), import_scenario(FILE), 0

    def mangle(data):
        place = rng.randrange(len(data))
        return data[:place] + rng.randbytes(2) + data[place + 2 :]

    for _ in range(100):
        # The second has the right checksums, so the damage reaches the unpacking.
        resealed = export_scenario("x", state.with_changes({"run": Part(mangle(state.run.data))}))
        for data in (mangle(FILE), resealed):
            try:
                import_scenario(data)
            except WorkspaceError:
                refused += 1
    assert refused > 100
