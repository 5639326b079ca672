"""The headers that planners use for our columns, best first, without case, spaces or punctuation."""

from solver.tables.schema.languages import translated
from solver.tables.schema.spelling import words


def _numbered(*stems: str) -> str:
    """ "job" stands for "Job No.", "Job ID" and so on."""
    endings = ("", "id", "no", "nr", "num", "number", "code", "ref")
    return " ".join(stem + ending for stem in stems for ending in endings) + " "


JOB = words(
    _numbered("job")
    + "jobname jobs "
    + _numbered("order", "workorder", "productionorder", "shoporder", "wo", "auftrag", "auftrags")
    + "工单号 工單號 工单 工單 工单编号 生产订单号 生產訂單號 生产订单 工件 工件号 工件號 工件编号 "
    "工件編號 工件名称 "
    "作业 作業 订单号 訂單號 订单 訂單 订单编号 零件 零件号 auftragsnummer commande ordre orden "
    "pedido trabajo " + _numbered("part", "workpiece")
) + translated("job")

SEQUENCE = words(
    _numbered("sequence", "seq", "step")
    + "opseq operationseq operationsequence operationnumber operationno opno opnumber "
    "顺序 順序 工序号 工序號 工序序号 工序顺序 步骤 步驟 reihenfolge"
) + translated("sequence")

OPERATION = words(
    _numbered("operation", "op", "oper")
    + "operations 工序 工序编号 工序編號 工步 arbeitsgang vorgang opération operación "
    + " ".join(SEQUENCE)
    + " "
    + _numbered("task", "process")
    + "operationname opname stepname taskname processname 工序名称 工序名稱"
) + translated("operation")

WORK_CENTRE = words(
    _numbered("workcenter", "workcentre")
    + "workctr wc machinegroup resourcegroup 工作中心 设备组 設備組 机器组 機器組 arbeitsplatz"
) + translated("work_centre")

MACHINE = words(
    _numbered("machine")
    + "machinename machines eligiblemachines alternativemachines mc mach "
    + _numbered("resource", "equipment", "workstation", "station")
    + "机器 機器 设备 設備 机床 機床 机台 機台 機臺 机器编号 機器編號 设备编号 設備編號 设备名称 "
    "設備名稱 机器名称 "
    "加工设备 加工設備 加工机器 可选机器 可用设备 機械 maschine máquina macchina " + " ".join(WORK_CENTRE)
) + translated("machine")

PER_PIECE = words(
    "time timeperpiece timeperunit timeperpart piecetime unittime cycletime 单件工时 單件工時 "
    "单件时间 stückzeit"
) + translated("per_piece")

TIME = (
    PER_PIECE
    + words(
        "processingtime processtime proctime runtime duration machiningtime machinetime operationtime optime "
        "runhours runhrs runminutes run processing standardtime stdtime times hours hrs minutes mins seconds "
        "加工时间 加工時間 加工工时 加工工時 标准工时 標準工時 工时 工時 时间 時間 时长 "
        "bearbeitungszeit zeit dauer durée temps tiempo duración tempo"
    )
    + translated("time")
)

START = words(
    "start starttime startdate startat starts from begin begins actualstart started "
    "开始 開始 开始时间 開始時間 开始日期 開始日期 beginn von début"
) + translated("start")

END = words(
    "end endtime enddate endat ends to until till finish finishtime stop actualend actualfinish "
    "结束 結束 结束时间 結束時間 结束日期 結束日期 完成时间 完成時間 ende bis fin"
) + translated("end")

RATE = words(
    "rate rates hourlyrate machinerate costrate hourrate hourlycost machinecost processingcost "
    "单位时间加工费用 單位時間加工費用 加工费用 加工費用 加工费 费率 費率 小时费率 工时费 "
    "stundensatz tarif tarifa"
) + translated("rate")
NAME = words(
    "name operationdescription opdescription description desc 工序内容 名称 名稱 描述 bezeichnung"
) + translated("name")
SETUP = words(
    "setup setuptime setuphours setuphrs setupminutes setupmins preptime "
    "preparationtime 准备时间 準備時間 准备工时 準備工時 调机时间 rüstzeit"
) + translated("setup")
WAIT = words(
    "wait waittime waitingtime waitafter waithours waitminutes waiting lag "
    "coolingtime dryingtime transporttime transfertime movetime 等待时间 等待時間 "
    "等待 wartezeit liegezeit"
) + translated("wait")
RELEASE = words(
    "release releasetime releasedate releaseat released arrival arrivaltime "
    "arrivaldate ready readytime readydate earlieststart availablefrom 释放时刻 "
    "釋放時刻 释放时间 釋放時間 释放日期 到达时间 到達時間 投料时间 最早开始时间 freigabe"
) + translated("release")
DUE = words(
    "due duedate duetime dueat dueby deadline deliverydate delivery "
    "promisedate promiseddate requireddate needby 交货期 交貨期 交期 交货日期 交貨日期 交付日期 "
    "截止日期 截止时间 納期 liefertermin termin échéance"
) + translated("due")
MATERIAL_COST = words(
    "materialcost materialcosts materialscost rawmaterialcost matcost 原材料成本 "
    "材料成本 原料成本 材料费 材料費 materialkosten"
) + translated("material_cost")
QUANTITY = words(
    "quantity qty orderqty orderquantity lotsize batchsize lotqty pieces "
    "pcs 数量 數量 批量 menge stückzahl quantité cantidad"
) + translated("quantity")
WEIGHT = words("weight jobweight priorityweight tardinessweight 权重 權重 gewichtung")
FAMILY = words(
    "family jobfamily productfamily partfamily setupfamily setupgroup 产品族 產品族 系列 familie"
) + translated("family")
DAYS = words("days day weekdays weekday dayofweek workdays workingdays 星期 工作日 tage jours") + translated(
    "days"
)
REASON = words(
    "reason cause description holiday name note notes comment 原因 说明 說明 备注 備註 grund"
) + translated("reason")
STATUS = words("status state progress 状态 狀態 zustand") + translated("status")


# The last may as well be for one piece.
WHOLE_LOT = words("expectedduration estprodhours estrunhrs totaltime lottime operationtime")


DURATION = words(
    "duration length hours hrs minutes mins downtime repairtime repairduration downtimeduration hourslost "
    "dauer stunden durée duración duração durata süre 时长 時長 停机时长 停機時長 持续时间 持續時間"
)
