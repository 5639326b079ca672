"""Each of the shop's tables, described once.

The reader, the writer, the editor's grids, column mappings and the differences between two shops all
follow these descriptions. To add a column, give the model its field and the table a `Column`.
"""

from collections.abc import Collection

from solver.model.shop import Changeover, Downtime, Job, Machine, Operation, Option, Progress, Shift
from solver.tables.schema import synonyms
from solver.tables.schema.description import Column, Kind, TableDescription
from solver.tables.schema.languages import translated
from solver.tables.schema.spelling import words

_ANY_MACHINE = Column("machine", Kind.MACHINE, synonyms.MACHINE, "Leave blank for every machine.")

JOB_DETAILS = (
    Column(
        "release",
        Kind.RELEASE,
        synonyms.RELEASE,
        "The job cannot start before this. Blank means at once.",
        label="Release",
    ),
    Column(
        "due",
        Kind.DEADLINE,
        synonyms.DUE,
        "Blank means no due date. A date with no time means the end of that day.",
        label="Due date",
    ),
    Column("material_cost", Kind.MONEY, synonyms.MATERIAL_COST, "For the whole job.", label="Material cost"),
    Column(
        "quantity",
        Kind.QUANTITY,
        synonyms.QUANTITY,
        "Pieces in the lot; run times are multiplied by it. Blank means 1.",
        label="Quantity",
    ),
    Column(
        "weight", Kind.NUMBER, synonyms.WEIGHT, "How much its lateness counts. Blank means 1.", label="Weight"
    ),
    Column(
        "family",
        Kind.FAMILY,
        synonyms.FAMILY,
        "Such as a material or a colour. Changeovers go by family.",
        label="Family",
    ),
)

OPERATIONS = TableDescription(
    "operations",
    Option,
    (
        Column(
            "job", Kind.JOB, synonyms.JOB, label="Job or order", field="name", record=Job, is_required=True
        ),
        Column(
            "operation",
            Kind.OPERATION,
            synonyms.OPERATION,
            "Its number in the job, such as 10, 20, 30. Operations run in this order.",
            label="Step number",
            field="label",
            record=Operation,
            is_required=True,
        ),
        Column(
            "machine",
            Kind.MACHINE,
            synonyms.MACHINE,
            "A machine, or a group from the Machines table.",
            label="Machine or work centre",
        ),
        Column(
            "time",
            Kind.RUN_TIME,
            synonyms.TIME,
            "For one piece. You can also type 90 min or 1:30.",
            label="Run time",
        ),
        Column(
            "name",
            Kind.TEXT,
            synonyms.NAME,
            "What the work is, such as Drill. Optional.",
            label="Step name",
            record=Operation,
        ),
        Column(
            "setup",
            Kind.DURATION,
            synonyms.SETUP,
            "Machine time before the run, once for the whole lot. Optional.",
            label="Setup time",
        ),
        Column(
            "wait",
            Kind.DURATION,
            synonyms.WAIT,
            "Cooling, drying or transport afterwards. It needs no machine. Optional.",
            label="Wait afterwards",
        ),
    ),
    synonyms=words(
        "operation ops routing routings routes steps tasks processingtimes 工序 工序表 工艺路线 工藝路線 "
        "加工时间 加工時間 arbeitsgänge"
    )
    + translated("operations table"),
    identity="{job} operation {operation}",
    hint="One row for each machine that can do an operation. Times are {unit} a piece.",
    guide="Required. A row for each step of each job, and a column for each machine. Enter the time per "
    "piece under every machine that can do the step; leave the others blank.",
    guests=JOB_DETAILS,
)

JOBS = TableDescription(
    "jobs",
    Job,
    (
        Column(
            "job",
            Kind.JOB,
            (*synonyms.JOB, "name", "id"),
            "Type over a name to rename the job everywhere.",
            field="name",
            is_required=True,
        ),
        *JOB_DETAILS,
    ),
    synonyms=words("job orders workorders 工件 工件表 订单 訂單 工单 工單 作业 aufträge")
    + translated("jobs table"),
    identity="{job}",
    hint="Only the job's name is needed. Release and due are {points}.",
    guide="Optional. When each job may start and is due, its material cost, quantity, weight and family.",
)

MACHINES = TableDescription(
    "machines",
    Machine,
    (
        Column("machine", Kind.MACHINE, (*synonyms.MACHINE, "name", "id"), field="name", is_required=True),
        Column(
            "rate",
            Kind.RATE,
            (*synonyms.RATE, "cost", "price", "成本"),
            "Money for each hour of setup or running, whatever the time unit.",
        ),
        Column(
            "group",
            Kind.TEXT,
            ("groups", "members", *synonyms.WORK_CENTRE, *words("组 組 组别 分组 gruppe")),
            "Its work centre. Optional.",
        ),
    ),
    synonyms=words(
        "machine resources equipment workcenters workcentres rates 机器 機器 设备 設備 机床 機床 设备表 "
        "maschinen"
    )
    + translated("machines table"),
    identity="{machine}",
    hint="The rate is the cost of one hour. Type over a name to rename the machine everywhere.",
    guide="Optional. Every machine, its cost per hour and its work centre (group).",
)

SETTINGS = TableDescription(
    "settings",
    None,
    (
        Column(
            "key",
            Kind.TEXT,
            words(
                "setting settings parameter option name item 键 参数 參數 设置 設定 项目 "
                "schlüssel clé paramètre clave parámetro chave chiave anahtar"
            ),
            is_required=True,
        ),
        Column(
            "value", Kind.TEXT, words("values 值 数值 數值 wert valeur valor valore değer"), is_required=True
        ),
    ),
    synonyms=words("setting parameters config 设置 設置 設定 参数 參數 einstellungen")
    + translated("settings table"),
    guide="time_unit is h, min or s. To use dates and shifts, set start, such as 2027-01-04 06:00.",
)

SHIFTS = TableDescription(
    "shifts",
    Shift,
    (
        Column(
            "machine",
            Kind.MACHINE,
            synonyms.MACHINE,
            "Leave blank for every machine that has no shifts of its own.",
        ),
        Column("days", Kind.DAYS, synonyms.DAYS, "Such as Mon-Fri or Sat.", is_required=True),
        Column("start", Kind.TIME_OF_DAY, (*synonyms.START, "shiftstart", "上班时间"), is_required=True),
        Column(
            "end",
            Kind.TIME_OF_DAY,
            (*synonyms.END, "shiftend", "下班时间"),
            "A shift that ends at or before its start runs past midnight.",
            is_required=True,
        ),
    ),
    synonyms=words("shift workinghours 班次 班别 班別 schichten") + translated("shifts table"),
    identity="{machine}, {days} {start}–{end}",
    hint="Weekly working hours, such as Mon-Fri, 08:00, 16:00. With none, work never stops.",
    guide="Optional. Such as Mon-Fri, 08:00, 12:00. Leave the machine blank for all machines.",
    is_secondary=True,
)

DOWNTIME = TableDescription(
    "downtime",
    Downtime,
    (
        _ANY_MACHINE,
        Column(
            "start",
            Kind.POINT,
            (
                *synonyms.START,
                *words(
                    "date day 日期 datum fecha data tarih time downfrom downsince "
                    "breakdownstart downtimestart"
                ),
            ),
            is_required=True,
        ),
        Column(
            "end",
            Kind.OPEN_END,
            (*synonyms.END, *words("downuntil breakdownend downtimeend")),
            "A date with no time means the end of that day.",
        ),
        Column("reason", Kind.TEXT, synonyms.REASON),
    ),
    synonyms=words(
        "downtimes holidays holiday maintenance outages breakdowns "
        "breakdown failures repairs stoppages stops shutdowns closures unavailability "
        "machinedowntime machinebreakdowns 停机 停機 停机时间 假期 节假日 stillstand"
    )
    + translated("downtime table"),
    identity="{machine}, {start} to {end}",
    hint="Holidays and maintenance: work pauses over them. Start and end are {points}.",
    guide="Optional. Holidays and repairs. Leave the machine blank for all machines.",
    guests=(Column("duration", Kind.DURATION, synonyms.DURATION),),
    is_secondary=True,
)

CHANGEOVERS = TableDescription(
    "changeovers",
    Changeover,
    (
        _ANY_MACHINE,
        Column(
            "from",
            Kind.FAMILY,
            words("fromfamily familyfrom previous previousfamily 从 從 前产品族 von de desde da"),
            "The family of the job before.",
            field="from_family",
            is_required=True,
        ),
        Column(
            "to",
            Kind.FAMILY,
            words("tofamily familyto next nextfamily 到 至 后产品族 nach vers hasta para"),
            "The family of the job after.",
            field="to_family",
            is_required=True,
        ),
        Column(
            "time",
            Kind.DURATION,
            (
                *synonyms.TIME,
                *words("changeover changeovertime setup setuptime 换型时间 換型時間 换模时间 切换时间"),
                *synonyms.SETUP,
            ),
            is_required=True,
        ),
    ),
    synonyms=words("changeover setups setupmatrix 换型 換型 换模 換模") + translated("changeovers table"),
    identity="{machine}, {from} to {to}",
    hint="Extra setup, in {unit}, between two job families. Give each job its family under Jobs.",
    guide="Optional. The extra setup time from one job family to another.",
    is_secondary=True,
)

PROGRESS = TableDescription(
    "progress",
    Progress,
    (
        Column("job", Kind.JOB, synonyms.JOB, is_required=True),
        Column("operation", Kind.OPERATION, synonyms.OPERATION, is_required=True),
        Column("status", Kind.STATUS, synonyms.STATUS, "done, running or pinned.", is_required=True),
        Column("machine", Kind.MACHINE, synonyms.MACHINE),
        Column(
            "start",
            Kind.POINT,
            synonyms.START,
            "When the run began or must begin. Leave blank to pin the machine only.",
        ),
        Column(
            "end", Kind.POINT, synonyms.END, "For running work, leave blank to work it out from the run time."
        ),
    ),
    synonyms=words("wip workinprogress 进度 進度 fortschritt"),
    identity="{job} operation {operation}",
    hint="Work that is done, running or pinned. Start and end are {points}.",
    guide="Optional. Operations that are done, running or pinned, with their machine and times.",
    is_secondary=True,
)

TABLES = {
    table.name: table
    for table in (OPERATIONS, JOBS, MACHINES, SETTINGS, SHIFTS, DOWNTIME, CHANGEOVERS, PROGRESS)
}
TABLE_NAMES = {word: name for name, table in TABLES.items() for word in (name, *table.synonyms)}
HEADERS = {
    name: {key: column.headers for key, column in table.accepted.items()} for name, table in TABLES.items()
}


def keys_of(kinds: Collection[Kind]) -> tuple[str, ...]:
    """The keys of the columns of these kinds, in whichever table."""
    columns = (column for table in TABLES.values() for column in table.accepted.values())
    return tuple(dict.fromkeys(column.key for column in columns if column.kind in kinds))
