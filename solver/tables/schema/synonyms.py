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

PART = words(
    _numbered("part", "item", "product", "article", "workpiece")
    + "partname itemname productname sku stockcode materialno materialnumber matnr "
    "artikel artikelnr artikelnummer teil teilenr teilenummer sachnummer materialnummer werkstück produkt "
    "produit référencearticle pieza producto artículo peça produto artigo articolo codicearticolo prodotto "
    "parça parçano ürün ürünkodu stokkodu 零件 零件号 零件號 零件编号 零件名称 料号 料號 品号 品號 "
    "物料 物料编码 物料編碼 物料号 产品 產品 产品编号 產品編號 产品名称 產品名稱 图号 圖號"
)
CUSTOMER = words(
    "customer customername client clientname soldto "
    + _numbered("customer", "cust", "client")
    + "kunde kundenname kundennr kundennummer cliente müşteri 客户 客戶 客户名称 客戶名稱"
)
JOB_STATUS = words(
    "jobstatus orderstatus wostatus workorderstatus mostatus productionorderstatus orderstate auftragsstatus "
    "statutof statutcommande estadoorden estadopedido statoordine siparişdurumu işemridurumu "
    "订单状态 訂單狀態 工单状态 工單狀態"
)
STEP_STATUS = (
    words(
        "opstatus operationstatus operstatus stepstatus taskstatus opstate vorgangsstatus statutopération "
        "estadooperación statofase operasyondurumu 工序状态 工序狀態"
    )
    + STATUS
    + words("systemstatus")
)
QUANTITY_DONE = words(
    " ".join(
        f"{amount}{made} {made}{amount}"
        for made in words("done completed complete produced made finished good confirmed reported")
        for amount in ("quantity", "qty", "pieces", "pcs")
    )
    + " confirmedyield lmnga gutmenge istmenge fertigmenge rückmeldemenge quantitéréalisée qtéréalisée "
    "quantitéproduite cantidadproducida cantidadrealizada quantidadeproduzida qtdproduzida quantitàprodotta "
    "üretilenmiktar tamamlananmiktar 完工数量 完工數量 完成数量 完成數量 已完成数量 已完成數量 报工数量"
)
PRIORITY = words(
    "priority prio orderpriority jobpriority prioritycode urgency priorität dringlichkeit priorité prioridad "
    "prioridade priorità öncelik 优先级 優先級 优先度 優先度 紧急程度 緊急程度"
)
AFTER = words(
    "after afterjob afterjobs afterorder predecessor predecessors predecessorjob predecessorjobs "
    "predecessororder pred preds dependson dependency dependencies prerequisite prerequisites follows "
    "waitsfor vorgänger prédécesseur prédécesseurs antécédents predecesor predecesores predecesora "
    "predecessora predecessore predecessori öncül 紧前工序 緊前工序 紧前工单 前置工单 前置工單 前置任务"
)
OPERATOR = words(
    _numbered("operator", "worker", "employee")
    + "operatorname workername employeename bediener mitarbeiter werker opérateur operario operador "
    "operatore operatör 操作员 操作員 操作工 工人 作业员 作業員"
)
SETTER = words(
    _numbered("setter") + "settername setupoperator einrichter régleur preparador attrezzista 调机员 調機員"
)
TOOL = words(
    _numbered("tool", "fixture", "jig", "mould", "mold", "die")
    + "toolname tooling werkzeug vorrichtung outil outillage herramienta utillaje molde ferramenta "
    "attrezzo stampo kalıp 模具 模具编号 夹具 夾具 工装 治具"
)
EARLIEST = words("earliest earliesttime earliestdate notbefore startafter materialdate materialavailable")
TRANSFER = words(
    "transfer transferbatch transferbatchsize transferqty transferquantity transferlot sendahead "
    "sendaheadqty sendaheadquantity moveqty movequantity weitergabemenge lottransfert lotetransferencia "
    "转移批量 轉移批量 传送批量"
)
COUNT = words(
    "count quantity qty units numberofmachines noofmachines machinecount copies "
    "anzahl nombre cantidad quantidade quantità adet 数量 數量 台数 台數"
)
EFFICIENCY = words(
    "efficiency timeefficiency efficiencyfactor effizienz leistungsgrad efficacité rendement eficiencia "
    "efficienza verimlilik 效率"
)
