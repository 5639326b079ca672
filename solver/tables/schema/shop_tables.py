"""Each of the shop's tables, described once.

The reader, the writer, the editor's grids, column mappings and the differences between two shops all
follow these descriptions. To add a column, give the model its field and the table a `Column`.
"""

from collections.abc import Collection
from dataclasses import replace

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
    Shift,
)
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
    Column(
        "part",
        Kind.TEXT,
        synonyms.PART,
        "What is made. A job with no operations of its own takes its part's routing.",
        label="Part",
        is_rare=True,
    ),
    Column("customer", Kind.TEXT, synonyms.CUSTOMER, "Whom it is for.", label="Customer", is_rare=True),
    Column(
        "after",
        Kind.JOBS,
        synonyms.AFTER,
        "The jobs that must be complete before it starts, such as Frame; Wheel.",
        label="After these jobs",
        is_rare=True,
    ),
)
_PRIORITY = Column("priority", Kind.TEXT, synonyms.PRIORITY, label="Priority", is_rare=True)
_JOB_STATUS = Column(
    "status",
    Kind.STATUS,
    (*synonyms.JOB_STATUS, *synonyms.STATUS),
    "A job that is finished or cancelled is not planned.",
    label="Status of the order",
    is_rare=True,
)
_OPERATOR = Column(
    "operator",
    Kind.RESOURCES,
    synonyms.OPERATOR,
    "Who is needed for the setup and the run: a person, a group, or a list of alternatives.",
    label="Operator",
    is_rare=True,
)
_SETTER = Column(
    "setter",
    Kind.RESOURCES,
    synonyms.SETTER,
    "Who does the setup, in the operator's place: a person, a group, or alternatives.",
    label="Setter",
    is_rare=True,
)
_TOOL = Column(
    "tool",
    Kind.RESOURCES,
    synonyms.TOOL,
    "A tool or fixture that is held from the setup's start to the run's end.",
    label="Tool or fixture",
    is_rare=True,
)
_QUANTITY_DONE = Column(
    "quantity_done",
    Kind.PIECES,
    synonyms.QUANTITY_DONE,
    "Pieces that are made already. Only the others are planned.",
    label="Quantity done",
    is_rare=True,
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
        _OPERATOR,
        _SETTER,
        _TOOL,
        Column(
            "earliest",
            Kind.POINT,
            synonyms.EARLIEST,
            "The run cannot start before this, as when material is due.",
            label="Earliest start of the step",
            record=Operation,
            is_rare=True,
        ),
        Column(
            "transfer",
            Kind.PIECES,
            synonyms.TRANSFER,
            "The lot moves on to the next operation in batches of this many pieces.",
            label="Transfer batch",
            record=Operation,
            is_rare=True,
        ),
        replace(_QUANTITY_DONE, record=Operation),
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
    guests=(
        *JOB_DETAILS,
        Column(
            "status",
            Kind.STATUS,
            synonyms.STEP_STATUS,
            "Open, running, done or cancelled.",
            label="Status of the step",
            is_rare=True,
        ),
        replace(_JOB_STATUS, key="job_status", synonyms=synonyms.JOB_STATUS),
        _PRIORITY,
    ),
)

ROUTINGS = TableDescription(
    "routings",
    Option,
    (
        Column("part", Kind.TEXT, synonyms.PART, "As the jobs name it.", label="Part", is_required=True),
        *OPERATIONS.columns[1:],
    ),
    identity="{part} operation {operation}",
    hint="How each part is made, in {unit} a piece. A job with a part and no operations takes these.",
    guide="Optional. As operations, but for each part. A job then needs only its part, under jobs.",
    is_rare=True,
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
            label="Job or order",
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
    guests=(_JOB_STATUS, _PRIORITY),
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
        replace(_OPERATOR, help="Who runs it, for the operations that name nobody."),
        replace(_SETTER, help="Who sets it up, for the operations that name nobody."),
        Column(
            "efficiency",
            Kind.SHARE,
            synonyms.EFFICIENCY,
            "Run times are divided by this: 80% or 0.8.",
            is_rare=True,
        ),
        Column(
            "variation",
            Kind.VARIATION,
            words("timevariation runtimevariation"),
            "How much its times vary, if not as the shop's do: 30% or 0.3.",
            is_rare=True,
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
    guests=(
        Column(
            "count",
            Kind.COUNT,
            synonyms.COUNT,
            "Makes this many like machines, in a work centre of this name.",
            is_rare=True,
        ),
    ),
)

RESOURCES = TableDescription(
    "resources",
    Resource,
    (
        Column(
            "resource",
            Kind.RESOURCE,
            (
                *words("resourceid resourcename ressource recurso risorsa kaynak 资源 資源"),
                *synonyms.OPERATOR,
                *synonyms.SETTER,
                *synonyms.TOOL,
                *words("person name id 姓名 名称 名稱"),
            ),
            "A person or tool, or a pool of like ones. Type over a name to rename it everywhere.",
            field="name",
            is_required=True,
        ),
        Column(
            "count",
            Kind.COUNT,
            (*synonyms.COUNT, *words("capacity headcount 人数 人數")),
            "How many operations it can serve at once. Blank means 1.",
        ),
        Column("rate", Kind.RATE, (*synonyms.RATE, "cost", "wage"), "Money for each hour on an operation."),
        Column(
            "group",
            Kind.TEXT,
            words("team pool skill role gruppe groupe équipe grupo gruppo 组 組 班组 班組"),
            "An operation that names the group takes any one of its members.",
        ),
    ),
    synonyms=words(
        "resource operators workers employees staff crew people personnel labour labor setters tools tooling "
        "fixtures jigs moulds molds dies mitarbeiter personal werkzeuge opérateurs outils operarios "
        "herramientas operatori 人员 人員 模具 夹具 夾具"
    ),
    identity="{resource}",
    hint="People and tools. Name them under operator, setter or tool in Operations or Machines.",
    guide="Optional. People and tools, and how many operations each can serve at once. Name them in a "
    "column operator, setter or tool of the operations.",
    is_rare=True,
)

PRECEDENCE = TableDescription(
    "precedence",
    Precedence,
    (
        Column("job", Kind.JOB, (*synonyms.JOB, "successor", "successorjob"), is_required=True),
        Column(
            "operation",
            Kind.OPERATION,
            (*synonyms.OPERATION, "successoroperation"),
            "The operation that waits. Blank means the job's first.",
        ),
        Column("after_job", Kind.JOB, synonyms.AFTER, "The job that it waits for.", is_required=True),
        Column(
            "after_operation",
            Kind.OPERATION,
            words("afterop afterstep predecessoroperation predecessorop predecessorstep"),
            "Blank means that job's last.",
        ),
    ),
    synonyms=words("precedences predecessors dependencies links"),
    identity="{job} {operation} after {after_job} {after_operation}",
    hint="An operation that waits for one of another job. For whole jobs, the column after in Jobs will do.",
    guide="Optional. An operation that must wait for one of another job, as in an assembly.",
    is_secondary=True,
    is_rare=True,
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
    guide="time_unit is h, min or s. To use dates and shifts, set start, such as 2027-01-04 06:00. To plan "
    "for times that vary, add the key variation, such as 20%.",
)

SHIFTS = TableDescription(
    "shifts",
    Shift,
    (
        Column(
            "machine",
            Kind.MACHINE,
            synonyms.MACHINE,
            "A machine or resource. Leave blank for every machine that has no shifts of its own.",
        ),
        Column(
            "days",
            Kind.DAYS,
            synonyms.DAYS,
            "Such as Mon-Fri or Sat; or, for overtime, a date or a range of dates.",
            is_required=True,
        ),
        Column("start", Kind.TIME_OF_DAY, (*synonyms.START, "shiftstart", "上班时间"), is_required=True),
        Column(
            "end",
            Kind.TIME_OF_DAY,
            (*synonyms.END, "shiftend", "下班时间"),
            "A shift that ends at or before its start runs past midnight.",
            is_required=True,
        ),
        Column(
            "cost",
            Kind.MONEY,
            words("overtimecost extracost kosten coût coste custo costo maliyet 费用 費用 加班费"),
            "For overtime on a date: added once to every plan's cost.",
            is_rare=True,
        ),
    ),
    synonyms=words("shift workinghours 班次 班别 班別 schichten") + translated("shifts table"),
    identity="{machine}, {days} {start}–{end}",
    hint="Weekly hours, such as Mon-Fri, 08:00, 16:00, or overtime on a date. With none, work never stops.",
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
        _QUANTITY_DONE,
        *(
            replace(role, kind=Kind.RESOURCE, help=f"Its {role.key}. Blank takes one that is free.")
            for role in (_OPERATOR, _SETTER, _TOOL)
        ),
        Column("setup_start", Kind.POINT, help="When a pin's setup begins. Optional.", is_rare=True),
        Column("setup_end", Kind.POINT, help="When its setter is free again. Optional.", is_rare=True),
        Column(
            "origin",
            Kind.TEXT,
            help="Where the row came from: typed, exported, or assumed from a plan. Blank means typed.",
            is_rare=True,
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
    for table in (
        OPERATIONS,
        JOBS,
        MACHINES,
        SETTINGS,
        SHIFTS,
        DOWNTIME,
        CHANGEOVERS,
        PROGRESS,
        ROUTINGS,
        RESOURCES,
        PRECEDENCE,
    )
}
USUAL_TABLES = {name: table for name, table in TABLES.items() if not table.is_rare}
STEP_TABLES = ("operations", "routings")
TABLE_NAMES = {word: name for name, table in USUAL_TABLES.items() for word in (name, *table.synonyms)}
HEADERS = {
    name: {key: column.headers for key, column in table.accepted.items()} for name, table in TABLES.items()
}


def is_rare(table: str, key: str) -> bool:
    """A rare column counts once its table is known, but is no clue to which table that is."""
    column = TABLES[table].accepted.get(key) if table in TABLES else None
    return column is not None and column.is_rare


def keys_of(kinds: Collection[Kind]) -> tuple[str, ...]:
    """The keys of the columns of these kinds, in whichever table."""
    columns = (column for table in TABLES.values() for column in table.accepted.values())
    return tuple(dict.fromkeys(column.key for column in columns if column.kind in kinds))
