"""What a shop's files may hold that would change the plan, but that plans do not follow.

Some of it they would follow under our name, or in another table. Each gets a warning where it turns up.
"""

from functools import cache
from typing import NamedTuple

from solver.tables.schema.spelling import words


class Unmodelled(NamedTuple):
    """One thing that is left out, with what that does to the plan and what the planner can do.

    It is known by a word of `headers` in an unused column of one of the `tables`, or by a word of `sheets`
    in the name of an unused sheet. A column that holds nothing but `harmless` values needs no warning.
    """

    effect: str
    fix: str
    headers: str = ""
    tables: tuple[str, ...] = ("operations", "routings", "jobs")
    sheets: str = ""
    harmless: str = "0 no none false"

    def vocabulary(self, part: str) -> frozenset[str]:
        return _vocabulary(getattr(self, part))


@cache
def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(words(text))


_STATUS = "status state statut état estado situação stato durum zustand 状态 狀態"
_EVERYWHERE = ("operations", "routings", "jobs", "machines")

UNMODELLED = {
    "status": Unmodelled(
        "finished, cancelled and held work is planned like the rest",
        'Give one column "status", with words such as open, running, done and cancelled.',
        f"{_STATUS} cancelled canceled closed onhold finished iscomplete opcomplete jobcomplete",
        harmless="open ready released planned pending new notstarted todo waiting firm scheduled offen frei "
        "freigegeben ouvert pendiente abierto aberto aperto açık 未开始 未開始 已下达 0 no false",
    ),
    "machine status": Unmodelled(
        "a machine that is down is given work",
        "Enter its stop in the downtime table.",
        f"{_STATUS} active available enabled inservice",
        tables=("machines",),
        harmless="active available up ok running idle ready operational working "
        "online yes y true 1 aktiv 正常",
    ),
    "quantity done": Unmodelled(
        "pieces that are already made are planned again",
        'Give the operations a column "quantity_done", with the pieces made.',
        "done completed complete produced made finishedqty qtyfinished goodqty confirmed remaining openqty "
        "qtyopen gutmenge istmenge restmenge réalisée producida produzida prodotta üretilen 完工 完成 已完成",
        tables=("operations", "jobs", "progress"),
    ),
    "predecessors": Unmodelled(
        "a job does not wait for another, and steps run one after the other",
        'Name the earlier jobs in a column "after" of the jobs, or in a precedence table.',
        "predecessor predecessors pred preds precedence precedences successor successors depends dependson "
        "dependency dependencies prerequisite prerequisites after follows parent vorgänger nachfolger "
        "prédécesseur prédécesseurs antécédents predecesor predecesores "
        "predecesora predecessora predecessore "
        "predecessori precedenze öncül 紧前 緊前 紧后 前置 前序 前道",
        sheets="precedence precedences predecessors dependencies bom billofmaterials assemblies stückliste",
    ),
    "operator": Unmodelled(
        "one person may be planned in two places at once",
        'Name the person or group in a column "operator" of the operations or the machines.',
        "operator operators worker workers employee employees crew staff technician personnel manpower skill "
        "bediener mitarbeiter werker opérateur operario operador "
        "operatore operatör 操作员 操作員 操作工 工人 "
        "人员 人員 作业员 作業員",
        tables=_EVERYWHERE,
        sheets="resources operators workers employees staff crew people personnel "
        "labour labor skills mitarbeiter 人员",
    ),
    "setter": Unmodelled(
        "one setter may be planned on two machines at once",
        'Name the person or group in a column "setter" of the operations or the machines.',
        "setter setters einrichter régleur preparador attrezzista 调机员 調機員",
        tables=_EVERYWHERE,
        sheets="setters",
    ),
    "tool": Unmodelled(
        "one tool may be planned on two machines at once",
        'Name it in a column "tool" of the operations.',
        "tool tools tooling fixture fixtures jig mould mold die werkzeug vorrichtung outil outillage "
        "herramienta utillaje molde ferramenta attrezzo stampo kalıp 模具 夹具 夾具 刀具 工装 治具",
        sheets="tools tooling fixtures jigs moulds molds dies werkzeuge 模具 夹具",
    ),
    "people's hours": Unmodelled(
        "the rows were taken for machines' hours",
        'Name the person in the column "machine".',
        "operator worker employee person setter tool mitarbeiter 人员 人員",
        tables=("shifts", "downtime"),
    ),
    "transfer batch": Unmodelled(
        "a lot moves on only when all of it is done",
        'Give the operations a column "transfer", with the pieces in a batch.',
        "transfer overlap overlapping sendahead moveqty movequantity sublot weitergabemenge überlappung "
        "chevauchement transferencia 转移批量 轉移批量 传送批量",
    ),
    "earliest": Unmodelled(
        "work may start before that time",
        'Give the job a release, or the operation a time under "earliest".',
        "earliest notbefore startafter materialdate materialavailable materialready frühester 最早",
    ),
    "routings": Unmodelled(
        "a job does not take its operations from its part",
        'Head its columns part, operation, machine and time, and give the jobs a column "part".',
        sheets="routings routing parts partroutings",
    ),
    "machine count": Unmodelled(
        "each row is one machine, working at the times given",
        'Head the number of like machines "count", and their pace "efficiency".',
        "count quantity qty capacity units numberof parallel efficiency oee speed utilisation utilization "
        "anzahl kapazität nutzungsgrad nombre cantidad 数量 數量 台数 效率",
        tables=("machines",),
        harmless="1 100",
    ),
    "priority": Unmodelled(
        "urgent jobs count no more than others",
        'Add a column "weight", with a higher number for a job whose lateness matters more.',
        "priority prio urgent urgency rush priorität priorité prioridad "
        "prioridade priorità öncelik 优先 優先",
        harmless="normal standard medium 0 no false",
    ),
    "scrap": Unmodelled(
        "no extra pieces are planned",
        "Raise the quantity to allow for it.",
        "scrap yield ausschuss rebut merma refugo scarto 废品 廢品 良率",
    ),
    "breaks": Unmodelled(
        "work goes on through the breaks",
        'Give the shifts table the columns "break start" and "break end".',
        tables=(),
        sheets="breaks break lunch pausen pauses descansos pausas molalar 休息",
    ),
}
