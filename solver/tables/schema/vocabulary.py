"""The words that planners use for our tables, columns and values, best first.

Words are compared without case, spaces or punctuation.
"""

from solver.model.shop import DAY, HOUR, WEEK


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def _numbered(*stems: str) -> str:
    """ "job" stands for "Job No.", "Job ID" and so on."""
    endings = ("", "id", "no", "nr", "num", "number", "code", "ref")
    return " ".join(stem + ending for stem in stems for ending in endings) + " "


def _meanings(table: dict[str, str]) -> dict[str, str]:
    return {
        word: meaning
        for meaning, words in table.items()
        for word in (meaning.replace("_", ""), *words.split())
    }


_JOB = _words(
    _numbered("job")
    + "jobname jobs "
    + _numbered("order", "workorder", "productionorder", "shoporder", "wo", "auftrag", "auftrags")
    + "工单号 工單號 工单 工單 工单编号 生产订单号 生產訂單號 生产订单 工件 工件号 工件號 工件编号 "
    "工件編號 工件名称 "
    "作业 作業 订单号 訂單號 订单 訂單 订单编号 零件 零件号 auftragsnummer commande ordre orden "
    "pedido trabajo " + _numbered("part", "workpiece")
)
SEQUENCE = _words(
    _numbered("sequence", "seq", "step")
    + "opseq operationseq operationsequence operationnumber operationno opno opnumber "
    "顺序 順序 工序号 工序號 工序序号 工序顺序 步骤 步驟 reihenfolge"
)
_OPERATION = _words(
    _numbered("operation", "op", "oper")
    + "operations 工序 工序编号 工序編號 工步 arbeitsgang vorgang opération operación "
    + " ".join(SEQUENCE)
    + " "
    + _numbered("task", "process")
    + "operationname opname stepname taskname processname 工序名称 工序名稱"
)
WORK_CENTRE = _words(
    _numbered("workcenter", "workcentre")
    + "workctr wc machinegroup resourcegroup 工作中心 设备组 設備組 机器组 機器組 arbeitsplatz"
)
_MACHINE = _words(
    _numbered("machine")
    + "machinename machines eligiblemachines alternativemachines mc mach "
    + _numbered("resource", "equipment", "workstation", "station")
    + "机器 機器 设备 設備 机床 機床 机台 機台 機臺 机器编号 機器編號 设备编号 設備編號 设备名称 "
    "設備名稱 机器名称 "
    "加工设备 加工設備 加工机器 可选机器 可用设备 機械 maschine máquina macchina " + " ".join(WORK_CENTRE)
)
PER_PIECE = _words(
    "time timeperpiece timeperunit timeperpart piecetime unittime cycletime 单件工时 單件工時 "
    "单件时间 stückzeit"
)
_TIME = PER_PIECE + _words(
    "processingtime processtime proctime runtime duration machiningtime machinetime operationtime optime "
    "runhours runhrs runminutes run processing standardtime stdtime times hours hrs minutes mins seconds "
    "加工时间 加工時間 加工工时 加工工時 标准工时 標準工時 工时 工時 时间 時間 时长 "
    "bearbeitungszeit zeit dauer durée temps tiempo duración tempo"
)
_START = _words(
    "start starttime startdate startat starts from begin begins actualstart started "
    "开始 開始 开始时间 開始時間 开始日期 開始日期 beginn von début"
)
_END = _words(
    "end endtime enddate endat ends to until till finish finishtime stop actualend actualfinish "
    "结束 結束 结束时间 結束時間 结束日期 結束日期 完成时间 完成時間 ende bis fin"
)
_RATE = _words(
    "rate rates hourlyrate machinerate costrate hourrate hourlycost machinecost processingcost "
    "单位时间加工费用 單位時間加工費用 加工费用 加工費用 加工费 费率 費率 小时费率 工时费 "
    "stundensatz tarif tarifa"
)
JOB_COLUMNS = {
    "release": _words(
        "release releasetime releasedate releaseat released arrival arrivaltime arrivaldate ready readytime "
        "readydate earlieststart availablefrom 释放时刻 釋放時刻 释放时间 釋放時間 释放日期 到达时间 "
        "到達時間 投料时间 "
        "最早开始时间 freigabe"
    ),
    "due": _words(
        "due duedate duetime dueat dueby deadline deliverydate delivery promisedate promiseddate "
        "requireddate "
        "needby 交货期 交貨期 交期 交货日期 交貨日期 交付日期 截止日期 截止时间 納期 liefertermin "
        "termin échéance"
    ),
    "material_cost": _words(
        "materialcost materialcosts materialscost rawmaterialcost matcost 原材料成本 材料成本 "
        "原料成本 材料费 材料費 "
        "materialkosten"
    ),
    "quantity": _words(
        "quantity qty orderqty orderquantity lotsize batchsize lotqty pieces pcs 数量 數量 批量 "
        "menge stückzahl "
        "quantité cantidad"
    ),
    "weight": _words("weight jobweight priorityweight tardinessweight 权重 權重 gewichtung"),
    "family": _words(
        "family jobfamily productfamily partfamily setupfamily setupgroup 产品族 產品族 系列 familie"
    ),
}
COLUMNS: dict[str, dict[str, tuple[str, ...]]] = {
    "operations": {
        "job": _JOB,
        "operation": _OPERATION,
        "machine": _MACHINE,
        "time": _TIME,
        "name": _words(
            "name operationdescription opdescription description desc 工序内容 名称 名稱 描述 bezeichnung"
        ),
        "setup": _words(
            "setup setuptime setuphours setuphrs setupminutes setupmins preptime preparationtime "
            "准备时间 準備時間 准备工时 準備工時 调机时间 rüstzeit"
        ),
        "wait": _words(
            "wait waittime waitingtime waitafter waithours waitminutes waiting lag coolingtime dryingtime "
            "transporttime transfertime movetime 等待时间 等待時間 等待 wartezeit liegezeit"
        ),
        **JOB_COLUMNS,
    },
    "jobs": {"job": (*_JOB, "name", "id"), **JOB_COLUMNS},
    "machines": {
        "machine": (*_MACHINE, "name", "id"),
        "rate": (*_RATE, "cost", "price", "成本"),
        "group": ("group", "groups", "members", *WORK_CENTRE, "组", "組", "组别", "分组", "gruppe"),
    },
    "settings": {
        "key": _words("key setting settings parameter option name item 键 参数 參數 设置 設定 项目"),
        "value": _words("value values 值 数值 數值 wert"),
    },
    "shifts": {
        "machine": _MACHINE,
        "days": _words("days day weekdays weekday dayofweek workdays workingdays 星期 工作日 tage jours"),
        "start": (*_START, "shiftstart", "上班时间"),
        "end": (*_END, "shiftend", "下班时间"),
    },
    "downtime": {
        "machine": _MACHINE,
        "start": (*_START, "date", "day", "日期", "datum"),
        "end": _END,
        "reason": _words(
            "reason cause description holiday name note notes comment 原因 说明 說明 备注 備註 grund"
        ),
    },
    "changeovers": {
        "machine": _MACHINE,
        "from": _words("from fromfamily familyfrom previous previousfamily 从 從 前产品族 von"),
        "to": _words("to tofamily familyto next nextfamily 到 至 后产品族 nach"),
        "time": (
            *_TIME,
            *_words("changeover changeovertime setup setuptime 换型时间 換型時間 换模时间 切换时间"),
        ),
    },
    "progress": {
        "job": _JOB,
        "operation": _OPERATION,
        "status": _words("status state progress 状态 狀態 zustand"),
        "machine": _MACHINE,
        "start": _START,
        "end": _END,
    },
}
REQUIRED = {
    "operations": ("job", "operation"),
    "jobs": ("job",),
    "machines": ("machine",),
    "settings": ("key", "value"),
    "shifts": ("days", "start", "end"),
    "downtime": ("start",),
    "changeovers": ("from", "to", "time"),
    "progress": ("job", "operation", "status"),
}
TABLE_NAMES = _meanings(
    {
        "operations": "operation ops routing routings routes steps tasks processingtimes 工序 工序表 "
        "工艺路线 "
        "工藝路線 加工时间 加工時間 arbeitsgänge",
        "jobs": "job orders workorders 工件 工件表 订单 訂單 工单 工單 作业 aufträge",
        "machines": "machine resources equipment workcenters workcentres rates 机器 機器 设备 設備 "
        "机床 機床 设备表 "
        "maschinen",
        "settings": "setting parameters config 设置 設置 設定 参数 參數 einstellungen",
        "shifts": "shift workinghours 班次 班别 班別 schichten",
        "downtime": "downtimes holidays holiday maintenance outages 停机 停機 停机时间 假期 节假日 "
        "stillstand",
        "changeovers": "changeover setups setupmatrix 换型 換型 换模 換模",
        "progress": "wip workinprogress 进度 進度 fortschritt",
    }
)
SETTINGS = _meanings(
    {
        "time_unit": "timeunit timeunits unit units 时间单位 時間單位 zeiteinheit",
        "start": "startdate starttime planstart schedulestart timezero 开始 開始 开始时间 開始時間 开始日期",
        "now": "currenttime 现在 現在 当前时间",
        "currency": "货币 貨幣 币种 währung",
        "date_order": "dateorder dateformat 日期顺序",
        "decimal": "decimalmark decimalseparator",
        "date_numbers": "",
    }
)
STATUSES = _meanings(
    {
        "done": "complete completed finished closed 完成 已完成 完工 已完工 fertig erledigt",
        "running": "inprogress inprocess started active wip ongoing 进行中 進行中 加工中 生产中 läuft",
        "pinned": "pin fixed locked frozen firm 固定 锁定 鎖定 已锁定 fixiert",
        "open": "notstarted planned pending todo waiting 未开始 未開始 offen",
    }
)
UNIT_SECONDS = {
    word: seconds
    for seconds, words in {
        1: "s sec secs second seconds sek 秒",
        60: "min mins minute minutes minuten minutos m mn 分 分钟 分鐘",
        HOUR: "h hr hrs hour hours std stunden heures horas hur 小时 小時 时 時",
        DAY: "d day days tag tage jours 天",
        WEEK: "wk week weeks",
    }.items()
    for word in words.split()
}
RATE_ROW = frozenset(_RATE) | {"rateperhour", "costperhour"}
TOTALS = frozenset(
    _words(
        "total totals subtotal subtotals grandtotal sum summe gesamt gesamtsumme zwischensumme "
        "ergebnis totale "
        "totaal average 合计 合計 总计 總計 小计 小計 总和 汇总"
    )
)
EVERY_MACHINE = frozenset(_words("* all allmachines any 全部 所有 alle"))
DITTO = frozenset(['"', "''", "〃", "”", "同上", "ditto"])

# In a wide table, a header that holds one of these words is not taken for a machine.
UNRELATED = frozenset(
    _words(
        "note notes comment comments remark remarks memo customer client order po so part item sku product "
        "article drawing dwg revision rev version priority prio status state id no nr num number code ref "
        "reference serial batch lot project material price cost value amount total sum average avg "
        "mean min max "
        "count date year month week row index unnamed operator owner planner supplier vendor department dept "
        "plant site location colour color size length width height thickness diameter kg mm uom unit units "
        "phone zip postcode invoice account category type class level rank percent scrap yield extra info "
        "bemerkung kommentar kunde artikel kundennummer artikelnummer priorität"
    )
)
UNRELATED_CHINESE = _words(
    "车间 車間 手机 备注 備註 客户 客戶 说明 說明 序号 序號 编号 編號 图号 圖號 料号 料號 单号 單號 "
    "批号 批號 优先 "
    "優先 状态 狀態 材料 "
    "产品 產品 规格 規格 价 價 金额 合计 合計 总 總 日期"
)
MACHINE_WORDS = _words(
    "machine machining maschine lathe mill drill saw grind press cnc edm vmc hmc laser weld paint "
    "oven furnace booth "
    "bench assembl "
    "inspect pack polish deburr turn bore boring hone plasma waterjet punch bend brake shear cut "
    "wash coat cmm "
    "robot cell station heat finish test qc mould mold print haas mazak okuma dmg dreh fräs bohr "
    "säge schleif "
)
MACHINE_WORDS_CHINESE = _words(
    "床 机 機 中心 炉 爐 车 車 铣 銑 磨 钻 鑽 刨 镗 鏜 焊 钳 鉗 切割 火花 装配 裝配 检验 檢驗"
)

# What Chinese shop files are written with, which tells GBK from Big5 on a few words.
CHINESE_CHARACTERS = frozenset(
    "".join(word for table in COLUMNS.values() for words in table.values() for word in words)
    + "".join([*TABLE_NAMES, *STATUSES, *UNRELATED_CHINESE, *MACHINE_WORDS_CHINESE])
    + "模具轴軸齿齒轮輪盖蓋板座壳殼箱销銷套杆桿架管法兰蘭螺栓粗精削孔热熱处處理喷噴漆涂塗抛拋光冲沖压"
    "壓铸鑄锻鍛锯鋸"
    "线線电電控立卧臥式甲乙丙丁一二三四五六七八九十周週休息维維修保养養包清洗钢鋼铝鋁铜銅注塑底支泵阀閥体體型腔芯"
) - frozenset(map(chr, range(0x3000)))
