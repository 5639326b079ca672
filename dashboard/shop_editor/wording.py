"""What each table and column means, in the planner's words."""

from solver.tables.writing import COLUMNS

WIDE_HINT = "Type the {unit} a piece under each machine that can do the operation. Blank means it cannot."
HINTS = {
    "operations": "One row for each machine that can do an operation. Times are {unit} a piece.",
    "jobs": "Only the job's name is needed. Release and due are {points}.",
    "machines": "The rate is the cost of one hour. Type over a name to rename the machine everywhere.",
    "shifts": "Weekly working hours, such as Mon-Fri, 08:00, 16:00. With none, work never stops.",
    "downtime": "Holidays and maintenance: work pauses over them. Start and end are {points}.",
    "changeovers": "Extra setup, in {unit}, between two job families. Give each job its family under Jobs.",
    "progress": "Work that is done, running or pinned. Start and end are {points}.",
}

_ANY_MACHINE = "Leave blank for every machine."
_HELP = {
    "operations": {
        "operation": "Its number in the job, such as 10, 20, 30. Operations run in this order.",
        "name": "What the work is, such as Drill. Optional.",
        "machine": "A machine, or a group from the Machines table.",
        "time": "For one piece. You can also type 90 min or 1:30.",
        "setup": "Machine time before the run, once for the whole lot. Optional.",
        "wait": "Cooling, drying or transport afterwards. It needs no machine. Optional.",
    },
    "jobs": {
        "job": "Type over a name to rename the job everywhere.",
        "release": "The job cannot start before this. Blank means at once.",
        "due": "Blank means no due date. A date with no time means the end of that day.",
        "material_cost": "For the whole job.",
        "quantity": "Pieces in the lot; run times are multiplied by it. Blank means 1.",
        "weight": "How much its lateness counts. Blank means 1.",
        "family": "Such as a material or a colour. Changeovers go by family.",
    },
    "machines": {
        "rate": "Money for each hour of setup or running, whatever the time unit.",
        "group": "Its work centre. Optional.",
    },
    "shifts": {
        "machine": "Leave blank for every machine that has no shifts of its own.",
        "days": "Such as Mon-Fri or Sat.",
        "end": "A shift that ends at or before its start runs past midnight.",
    },
    "downtime": {"machine": _ANY_MACHINE, "end": "A date with no time means the end of that day."},
    "changeovers": {
        "machine": _ANY_MACHINE,
        "from": "The family of the job before.",
        "to": "The family of the job after.",
    },
    "progress": {
        "status": "done, running or pinned.",
        "start": "When the run began or must begin. Leave blank to pin the machine only.",
        "end": "For running work, leave blank to work it out from the run time.",
    },
}


def column_help(table: str, column: str) -> str | None:
    if table == "operations" and column not in COLUMNS[table]:
        return "The time for one piece on this machine. You can also type 90 min or 1:30."
    return _HELP[table].get(column)
