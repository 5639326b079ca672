"""The words that planners use for settings, statuses, units and machines.

Words are compared without case, spaces or punctuation.
"""

from solver.model.shop import DAY, HOUR, WEEK
from solver.tables.schema.shop_tables import HEADERS, TABLE_NAMES
from solver.tables.schema.spelling import words
from solver.tables.schema.synonyms import RATE


def _meanings(table: dict[str, str]) -> dict[str, str]:
    return {
        word: meaning
        for meaning, others in table.items()
        for word in (meaning.replace("_", ""), *words(others))
    }


SETTINGS = _meanings(
    {
        "time_unit": "timeunit timeunits unit units 时间单位 時間單位 zeiteinheit unitédetemps "
        "unidaddetiempo unidadedetempo unitàditempo zamanbirimi",
        "start": "startdate starttime planstart schedulestart timezero 开始 開始 开始时间 開始時間 开始日期 "
        "beginn début inicio inizio başlangıç",
        "now": "currenttime 现在 現在 当前时间",
        "currency": "货币 貨幣 币种 währung devise moneda moeda valuta parabirimi",
        "variation": "timevariation runtimevariation",
        "date_order": "dateorder dateformat 日期顺序",
        "decimal": "decimalmark decimalseparator",
        "date_numbers": "",
    }
)
STATUSES = _meanings(
    {
        "done": "complete completed finished closed 完成 已完成 完工 已完工 fertig erledigt "
        "terminé terminado concluído completato tamamlandı",
        "running": "inprogress inprocess started active wip ongoing 进行中 進行中 加工中 生产中 läuft "
        "encours encurso emandamento incorso devamediyor",
        "pinned": "pin fixed locked frozen firm 固定 锁定 鎖定 已锁定 fixiert",
        "open": "notstarted planned pending todo waiting 未开始 未開始 offen ouvert pendiente aberto aperto",
    }
)
UNIT_SECONDS = {
    word: seconds
    for seconds, spellings in {
        1: "s sec secs second seconds sek sekunden secondes segundos secondi seg saniye sn 秒",
        60: "min mins minute minutes minuten minutos minuto minuti dakika dk m mn 分 分钟 分鐘",
        HOUR: "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore saat "
        "hur 小时 小時 时 時",
        DAY: "d day days tag tage jour jours días giorni gün 天",
        WEEK: "wk week weeks",
    }.items()
    for word in words(spellings)
}
RATE_ROW = frozenset(RATE) | {"rateperhour", "costperhour"}
TOTALS = frozenset(
    words(
        "total totals subtotal subtotals grandtotal sum summe gesamt gesamtsumme zwischensumme "
        "ergebnis totale "
        "totaal toplam average 合计 合計 总计 總計 小计 小計 总和 汇总"
    )
)
EVERY_MACHINE = frozenset(words("* all allmachines any 全部 所有 alle"))
DITTO = frozenset(['"', "''", "〃", "”", "同上", "ditto"])

# In a wide table, a header that holds one of these words is not taken for a machine.
UNRELATED = frozenset(
    words(
        "note notes comment comments remark remarks memo customer client order po so part item sku product "
        "article drawing dwg revision rev version priority prio status state id no nr num number code ref "
        "reference serial batch lot project material price cost value amount total sum average avg "
        "mean min max "
        "count date year month week row index unnamed operator owner planner supplier vendor department dept "
        "plant site location colour color size length width height thickness diameter kg mm uom unit units "
        "phone zip postcode invoice account category type class level rank percent scrap yield extra info "
        "bemerkung kommentar kunde artikel kundennummer artikelnummer priorität "
        "cliente müşteri commentaire remarque observaciones observações notas priorité prioridad prioridade "
        "priorità öncelik referencia référence artículo articolo artigo "
        "produit producto produto prodotto ürün"
    )
)
UNRELATED_CHINESE = words(
    "车间 車間 手机 备注 備註 客户 客戶 说明 說明 序号 序號 编号 編號 图号 圖號 料号 料號 单号 單號 "
    "批号 批號 优先 "
    "優先 状态 狀態 材料 "
    "产品 產品 规格 規格 价 價 金额 合计 合計 总 總 日期"
)
MACHINE_WORDS = words(
    "machine machining maschine lathe mill drill saw grind press cnc edm vmc hmc laser weld paint "
    "oven furnace booth "
    "bench assembl "
    "inspect pack polish deburr turn bore boring hone plasma waterjet punch bend brake shear cut "
    "wash coat cmm "
    "robot cell station heat finish test qc mould mold print haas mazak okuma dmg dreh fräs bohr "
    "säge schleif "
    "torno tornio torna fresa fresadora fresatrice fraiseuse freze taladro trapano perceuse matkap sierra "
    "serra sega scie prensa pressa horno forno rectificadora soldadura"
)
MACHINE_WORDS_CHINESE = words(
    "床 机 機 中心 炉 爐 车 車 铣 銑 磨 钻 鑽 刨 镗 鏜 焊 钳 鉗 切割 火花 装配 裝配 检验 檢驗"
)

# What Chinese shop files are written with, which tells GBK from Big5 on a few words.
CHINESE_CHARACTERS = frozenset(
    "".join(word for table in HEADERS.values() for headers in table.values() for word in headers)
    + "".join([*TABLE_NAMES, *STATUSES, *UNRELATED_CHINESE, *MACHINE_WORDS_CHINESE])
    + "模具轴軸齿齒轮輪盖蓋板座壳殼箱销銷套杆桿架管法兰蘭螺栓粗精削孔热熱处處理喷噴漆涂塗抛拋光冲沖压"
    "壓铸鑄锻鍛锯鋸"
    "线線电電控立卧臥式甲乙丙丁一二三四五六七八九十周週休息维維修保养養包清洗钢鋼铝鋁铜銅注塑底支泵阀閥体體型腔芯"
) - frozenset(map(chr, range(0x3000)))
