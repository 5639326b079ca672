"""The machines table, and the machines that a cell in any other table names."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from solver.model.shop import Machine
from solver.tables import limits
from solver.tables.schema.headings import machine_heading
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import EVERY_MACHINE, TOTALS
from solver.tables.sheet import is_blank
from solver.tables.shop.resources import ResourceList
from solver.tables.table import Table
from solver.tables.values.cells import Cells, count
from solver.tables.values.lists import bracketed_list, split_list, split_names
from solver.tables.values.names import Names, loose, natural_order
from solver.tables.values.parsers import other_columns, read_fields

_WEAK_MARK = re.compile(r"\s*[/／]\s*|\s+")
_NUMBERED = re.compile(r"[^\W\d]+[- ]?\d+")
_JOINED = re.compile(r"([^\W\d]+)\d+(?: ?(?:[-+& ]|and) ?\1\d+)+")


def work_centres(machines: Collection[Machine]) -> dict[str, list[str]]:
    """The members of each, by its `loose` name. A machine's own name beats a work centre's."""
    centres: dict[str, list[str]] = {}
    for machine in machines:
        for group in {loose(name) for name in (machine.group, *split_list(machine.group)) if name}:
            centres.setdefault(group, []).append(machine.name)
    names = {loose(machine.name) for machine in machines}
    return {name: members for name, members in centres.items() if name not in names}


class MachineList:
    """The shop's machines and work centres. Without a machines table, the operations add to them.

    They may then name the work centres of `known` machines.
    """

    def __init__(
        self, table: Table | None, cells: Cells, resources: ResourceList, known: Collection[Machine] = ()
    ) -> None:
        self._known_centres = work_centres(known)
        self.cells, self.report, self.resources = cells, cells.report, resources
        self.names, self.groups = Names("machine", self.report), Names("work centre", self.report)
        self.machines: dict[str, Machine] = {}
        self.rows: dict[str, int] = {}
        self.like: dict[str, list[str]] = {}  # the machines that a row with a count made
        self.table = table
        self._members: dict[str, list[str]] = {}
        self._resolved: dict[str, tuple[tuple[str, ...], ...]] = {}
        if table:
            limits.require_within(
                len(set(table.filled("machine"))), limits.MAX_MACHINES, "machines", table.label
            )
            ungrouped = {
                table.text(row, "machine") for row in range(len(table.rows)) if not table.text(row, "group")
            }
            for row in range(len(table.rows)):
                members = split_list(table.text(row, "group"))
                if (
                    len(members) > 1
                    and ungrouped.issuperset(members)
                    and (centre := table.text(row, "machine"))
                ):
                    self._members[self.groups.add(centre)] = (
                        members  # the row is a work centre, not a machine
                    )
                else:
                    self._read_row(table, row)
        self.is_closed = bool(self.machines)

    def _read_row(self, table: Table, row: int) -> None:
        name, group = self.cells.name(table, row, "machine"), self.cells.name(table, row, "group")
        if not name:
            if row < len(table.rows) - 1 or not any(squeeze(cell) in TOTALS for cell in table.rows[row]):
                table.fail(row, "machine", "The machine has no name.", "Name it, or delete the row.")
            return
        fields = read_fields(table, row, other_columns(table, "machine", "group"), self.cells)
        machine = Machine(name, group="" if is_blank(group) else group, **fields)
        is_sum = row == len(table.rows) - 1 and squeeze(name) in TOTALS
        copies = 1 if is_sum else self.cells.read(table, row, "count", count) or 1
        limits.require_within(len(self.machines) + copies, limits.MAX_MACHINES, "machines", table.label)
        for each in self._like_machines(table, row, machine, copies) if copies > 1 else [machine]:
            self._list(table, row, each)

    def _like_machines(self, table: Table, row: int, machine: Machine, copies: int) -> list[Machine]:
        """Oven 1, Oven 2 and so on, in a work centre called Oven."""
        mark = "-" if machine.name[-1].isdigit() else " "
        names = self.like[machine.name] = [f"{machine.name}{mark}{at}" for at in range(1, copies + 1)]
        if taken := set(names).intersection(table.filled("machine")):
            message = f"This count makes a machine {min(taken)}, but another row has that name."
            table.fail(row, "count", message, "Rename one of the rows.")
        self._members[self.groups.add(machine.name)] = self._members.get(machine.name, [])
        self._members[machine.name] += [name for name in names if name not in self._members[machine.name]]
        self.report.note(f"{table.label}: {machine.name} stands for {names[0]} to {names[-1]}.")
        group = ", ".join(dict.fromkeys(filter(None, [machine.name, machine.group])))
        return [replace(machine, name=name, group=group) for name in names]

    def _list(self, table: Table, row: int, machine: Machine) -> None:
        name = machine.name
        if name not in self.machines and (twins := self.names.alike(name)):
            message = f'"{twins[0]}" and "{name}" differ only in case or spacing, and count as two machines.'
            table.warn((self.rows[twins[0]], row), "machine", message, "If they are one, delete a row.")
        first = self.machines.setdefault(self.names.add(name), machine)
        if self.rows.setdefault(name, row) != row and first.rate != machine.rate:
            message = f"Machine {name} is listed twice, with different rates."
            table.fail((self.rows[name], row), "rate", message, "Keep one of the rows.")
        elif replace(first, group="") != replace(machine, group=""):
            message = (
                f"Machine {name} is listed twice, with another operator, setter, efficiency or variation."
            )
            fix = "Keep one of the rows, and list alternatives in one cell."
            table.fail((self.rows[name], row), "machine", message, fix)
        elif machine.group and machine.group not in split_list(first.group) and machine.group != first.group:
            self.machines[name] = replace(first, group=", ".join(filter(None, [first.group, machine.group])))
        for part in dict.fromkeys([machine.group, *split_list(machine.group)]) if machine.group else ():
            members = self._members.setdefault(self.groups.find(part) or self.groups.add(part), [])
            if name not in members:
                members.append(name)

    def add(self, name: str, source: str) -> str:
        """Take in a machine that only the operations name."""
        if found := self.names.find(name):
            return found
        self.machines[self.names.add(name)] = Machine(name)
        limits.require_within(len(self.machines), limits.MAX_MACHINES, "machines", source)
        return name

    def _add_machine_or_centre(self, name: str, source: str) -> None:
        members = self._known_centres.get(loose(name))
        if members is None:
            self.add(name, source)
        elif not self.groups.alike(name):
            self._members[self.groups.add(name)] = [self.add(member, source) for member in members]

    def learn(self, table: Table) -> None:
        """Without a machines table, the machines are those of a long table, in natural order."""
        named = Counter(
            table.text(row, "machine") or table.text(row, "group") for row in range(len(table.rows))
        )
        texts = [text for text, _ in named.most_common()]  # so the commonest spelling is the name
        texts = [text for text in texts if not is_blank(text)]
        # Among plain names, one in brackets, such as [external], is a name too.
        lists = [bracketed_list(text) for text in texts]
        are_lists = all(lists) or any(len(entries) > 1 for entries in lists)
        parts = dict.fromkeys(
            str(part)
            for text, entries in zip(texts, lists, strict=True)
            for part in ([text] if entries and not are_lists else split_list(text))
        )
        for part in parts:
            pieces = _WEAK_MARK.split(part)
            are_numbered = " " not in re.sub(" ?/ ?", "", part) and all(map(_NUMBERED.fullmatch, pieces))
            is_list = len(pieces) > 1 and (are_numbered or all(piece in parts for piece in pieces))
            for name in pieces if is_list else [part]:
                self._add_machine_or_centre(name, table.label)
            if not is_list and _JOINED.fullmatch(part):
                message = f'"{part}" was taken for the name of one machine.'
                fix = "If these are alternatives, separate them with commas."
                table.warn((), "machine", message, fix)
        self.machines = dict(sorted(self.machines.items(), key=lambda item: natural_order(item[0])))

    def lookup(self, text: str) -> tuple[str, ...] | None:
        """The machine of that name, or else the members of the work centre."""
        if text not in self.names.exact and text in self.groups.exact:
            return tuple(self._members[text])
        if name := self.names.find(text):
            return (name,)
        group = self.groups.find(text)
        return tuple(self._members[group]) if group else None

    def in_cell(self, table: Table, row: int, column: str = "machine") -> tuple[tuple[str, ...], ...]:
        """For each entry in the cell, its machines: none after reporting a name that is not known."""
        text = self.cells.name(table, row, column)
        if text in self._resolved:
            return self._resolved[text]
        entries: list[tuple[str, ...]] = []
        for part in [text] if self.lookup(text) else split_list(text):
            pieces = (
                [part] if self.lookup(part) else re.split(r"\s*[/／]\s*" if "/" in part else r"\s+", part)
            )
            found = [self.lookup(piece) or () for piece in pieces]
            entries += found if all(found) else [()]
            if not all(found):
                place = "the machines table" if self.is_closed else "the operations"
                fix = self.names.advice(part, "add it to the machines table")
                table.fail(row, column, f'There is no machine "{part[:80]}" in {place}.', fix)
        if all(entries):
            self._resolved[text] = tuple(entries)
            if len(entries) > 1 and self.report.is_new(table, "list"):
                self.report.note(
                    f'{table.label}: "{text[:80]}" is read as a list of {len(entries)} machines.'
                )
        return tuple(entries)

    def affected(self, table: Table, row: int) -> list[str | None]:
        """The machines of a row in which a blank, given as None, means all of them."""
        text = table.text(row, "machine")
        if text not in self.names.exact and (is_blank(text) or (squeeze(text) or text) in EVERY_MACHINE):
            return [None] if not text or self.lookup(text) is None else list(self.lookup(text) or ())
        return list(dict.fromkeys(name for entry in self.in_cell(table, row) for name in entry))

    def owners(self, table: Table, row: int) -> list[str | None]:
        """Whose hours the row gives: as `affected`, or resources and their groups."""
        text, people = table.text(row, "machine"), self.resources.names
        parts = (
            split_names(text, lambda part: people.alike(part) or self.lookup(part)) if people.exact else []
        )
        named = {part: people.find(part) for part in parts if not self.names.alike(part)}
        if not any(named.values()):
            if len(parts) == 1 and not self.lookup(text) and people.nearest(text):
                message = f'There is no machine or resource "{text[:80]}".'
                table.fail(row, "machine", message, people.advice(text, "add it"))
                return []
            return self.affected(table, row)
        owners: list[str | None] = []
        for part in parts:
            if (name := named.get(part)) and self.groups.alike(part):
                message = f"{name} is a work centre too, but this row was taken for the resource alone."
                table.warn(row, "machine", message, "Rename one of them.")
            elif not name and not self.lookup(part):
                message = f'There is no machine or resource "{part[:80]}".'
                table.fail(row, "machine", message, people.advice(part, "add it"))
            owners += [name] if name else self.lookup(part) or ()
        return list(dict.fromkeys(owners))

    def drop_totals(self, used: set[str]) -> None:
        """A last row named "Total" that no operation uses is not a machine."""
        last = next(reversed(self.machines), "")
        if self.table and not self.table.sheet.is_grid and last not in used and squeeze(last) in TOTALS:
            del self.machines[last]
            self.report.note(
                f"{self.table.label}: skipped the totals row {self.table.numbers[self.rows[last]]}."
            )


def find_group_column(machines: Table, operations: Table) -> None:
    """Operations that name "Turn" can mean the machines whose type is "Turn"."""
    if "group" in machines.columns or not machines.others:
        return
    if "machine" in operations.columns:
        texts = {part for cell in set(operations.filled("machine")) for part in split_list(cell)}
    else:
        texts = {machine_heading(operations.header[column])[0] for column in operations.others}
    unlisted = set(map(loose, texts)) - set(map(loose, machines.filled("machine")))

    def explained(column: int) -> int:
        return len(unlisted & {loose(part) for cell in machines.filled(column) for part in split_list(cell)})

    if explained(best := max(machines.others, key=explained)):
        machines.columns["group"] = best
        machines.others.remove(best)
