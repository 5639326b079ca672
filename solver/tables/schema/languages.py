"""Headers and table names in other languages, by what they mean.

Accents, and articles such as the "de" in "Temps de réglage", are left out when headers are compared.
"""

from solver.tables.schema.spelling import words

ARTICLES = frozenset(words("de d du des la le l del el di della da do dos das der"))


def _numbered(stems: str) -> str:
    """ "orden" stands for "Nº de orden", "Código orden" and so on."""
    marks = ("n", "no", "nr", "nro", "num", "numero", "cod", "code", "codigo", "codice", "id")
    return (
        "".join(
            f" {stem} " + " ".join(f"{mark}{stem} {stem}{mark}" for mark in marks) for stem in stems.split()
        )
        + " "
    )


def _german(stems: str) -> str:
    return "".join(
        f" {stem} {stem}nr {stem}nummer {stem}snr {stem}snummer {stem}id " for stem in stems.split()
    )


def _turkish(stems: str) -> str:
    return "".join(f" {stem} {stem}no {stem}kodu {stem}numarası {stem}adı " for stem in stems.split())


def _chinese(stems: str) -> str:
    endings = ("", "号", "號", "编号", "編號", "代码", "代碼", "编码", "編碼", "名称", "名稱")
    return " " + " ".join(stem + ending for stem in stems.split() for ending in endings) + " "


def _timed(stems: str) -> str:
    """ "réglage" stands for "Temps de réglage", and "setup" for "Tempo di setup"."""
    return (
        " "
        + " ".join(f"{time}{stem}" for stem in stems.split() for time in ("temps", "tiempo", "tempo"))
        + " "
    )


_GERMAN = {
    "job": "fanr" + _german("fertigungsauftrag produktionsauftrag arbeitsauftrag betriebsauftrag werkstück"),
    "sequence": "folge arbeitsfolge afo schritt" + _german("arbeitsschritt"),
    "operation": _german("arbeitsgang vorgang avo") + "agnr",
    "work_centre": _german("arbeitsplatz") + "maschinengruppe",
    "machine": _german("maschine ressource") + "maschinen maschinennr maschinennummer betriebsmittel",
    "per_piece": "zykluszeit taktzeit einzelzeit zeitjestück zeitprostück",
    "time": "laufzeit maschinenzeit vorgabezeit fertigungszeit prozesszeit bearbeitungsdauer stunden minuten",
    "name": "beschreibung kurztext vorgangstext",
    "setup": "rüstdauer einrichtzeit rüsten",
    "wait": "transportzeit übergangszeit trockenzeit abkühlzeit",
    "release": "freigabedatum freigabetermin frühesterstart",
    "due": "lieferdatum fälligkeit fälligkeitsdatum fällig endtermin fertigstellungstermin wunschtermin",
    "quantity": "losgröße auftragsmenge sollmenge",
    "family": "produktfamilie rüstgruppe teilefamilie",
    "rate": "maschinenstundensatz kostensatz",
    "start": "anfang startzeit schichtbeginn startdatum",
    "end": "endzeit schichtende enddatum",
    "days": "tag wochentag wochentage",
    "reason": "ursache",
    "operations table": "arbeitsplan arbeitspläne vorgänge",
    "jobs table": "fertigungsaufträge",
    "machines table": "arbeitsplätze",
    "shifts table": "schichtplan arbeitszeiten",
    "downtime table": "stillstände feiertage ausfälle störungen wartung",
    "changeovers table": "rüstmatrix",
}
_FRENCH = {
    "job": _numbered("of ordrefabrication ordre commande") + "ordretravail",
    "sequence": _numbered("séquence étape") + "nopération noopération numéroopération",
    "operation": _numbered("opération tâche"),
    "work_centre": _numbered("postecharge centrecharge postetravail centretravail"),
    "machine": _numbered("machine poste équipement"),
    "per_piece": "tempsunitaire tempscycle",
    "time": _timed("opératoire exécution usinage fabrication traitement opération machine gamme") + "heures",
    "name": "désignation libellé",
    "setup": _timed("réglage préparation") + "réglage préparation",
    "wait": _timed("attente séchage") + "attente",
    "release": "datelancement datedisponibilité débutauplustôt",
    "due": "dateéchéance datelivraison datelimite datebesoin délai",
    "material_cost": "coûtmatière coûtmatières",
    "quantity": "qté taillelot",
    "family": "famille",
    "rate": "tauxhoraire coûthoraire",
    "start": "heuredébut datedébut",
    "end": "heurefin datefin",
    "days": "jour",
    "reason": "motif raison",
    "status": "statut état",
    "operations table": "gamme gammes",
    "jobs table": "commandes ordres ordresdefabrication",
    "machines table": "postes postesdecharge",
    "settings table": "paramètres",
    "shifts table": "horaires",
    "downtime table": "arrêts pannes joursfériés",
}
_SPANISH = {
    "job": _numbered("ordenfabricación ordenproducción ordentrabajo orden pedido trabajo ot pieza"),
    "sequence": _numbered("secuencia paso") + "noperación nooperación númerooperación",
    "operation": _numbered("operación tarea"),
    "work_centre": _numbered("centrotrabajo puestotrabajo"),
    "machine": _numbered("máquina recurso puesto") + "máquinas",
    "per_piece": "tiempounitario tiempociclo",
    "time": _timed("proceso procesamiento ejecución operación mecanizado máquina estándar") + "horas minutos",
    "name": "descripción",
    "setup": _timed("preparación setup ajuste alistamiento") + "preparación alistamiento",
    "wait": _timed("espera secado") + "espera",
    "release": "fechaliberación fechalanzamiento liberación",
    "due": "fechaentrega fechalímite fechavencimiento fechacompromiso vencimiento plazo",
    "material_cost": "costematerial costomaterial",
    "quantity": "cant tamañolote",
    "family": "familia",
    "rate": "costehora costohora costeporhora costoporhora tarifahoraria",
    "start": "inicio horainicio fechainicio desde",
    "end": "horafin fechafin hasta",
    "days": "días día",
    "reason": "motivo causa",
    "status": "estado",
    "operations table": "operaciones rutas hojaderuta",
    "jobs table": "órdenes pedidos trabajos",
    "machines table": "máquinas centrosdetrabajo",
    "settings table": "configuración parámetros",
    "shifts table": "turnos horarios",
    "downtime table": "paradas averías festivos feriados mantenimiento",
}
_PORTUGUESE = {
    "job": _numbered("ordemprodução ordemfabricação ordemfabrico ordemserviço ordem encomenda peça"),
    "sequence": _numbered("sequência etapa passo") + "noperação nooperação númerooperação",
    "operation": _numbered("operação tarefa"),
    "work_centre": _numbered("centrotrabalho postotrabalho"),
    "machine": _numbered("equipamento posto"),
    "per_piece": "tempounitário tempociclo",
    "time": _timed("processo processamento execução operação usinagem produção padrão") + "duração",
    "name": "descrição",
    "setup": _timed("preparação") + "preparação",
    "release": "dataliberação liberação",
    "due": "dataentrega prazo prazoentrega datalimite",
    "material_cost": "customaterial",
    "quantity": "quantidade qtd qtde tamanholote",
    "rate": "custohora custoporhora taxahorária",
    "start": "datainício",
    "end": "fim término horafim datafim até",
    "status": "situação",
    "operations table": "operações roteiro roteiros",
    "jobs table": "ordens encomendas",
    "settings table": "configurações",
    "downtime table": "paragens avarias manutenção",
}
_ITALIAN = {
    "job": _numbered("ordineproduzione ordinelavoro odp odl commessa ordine"),
    "sequence": _numbered("sequenza fase"),
    "operation": _numbered("operazione"),
    "work_centre": _numbered("centrolavoro cdl"),
    "machine": _numbered("macchina risorsa postazione") + "macchine macchinario",
    "time": _timed("lavorazione esecuzione macchina") + "durata ore minuti",
    "name": "descrizione",
    "setup": _timed("attrezzaggio preparazione piazzamento") + "attrezzaggio preparazione piazzamento",
    "wait": _timed("attesa") + "attesa",
    "release": "datarilascio rilascio",
    "due": "dataconsegna scadenza datascadenza",
    "material_cost": "costomateriale",
    "quantity": "quantità qtà",
    "family": "famiglia",
    "rate": "costoorario tariffa tariffaoraria",
    "start": "inizio orainizio datainizio dalle",
    "end": "fine orafine datafine",
    "days": "giorni giorno",
    "status": "stato",
    "operations table": "operazioni cicli fasi",
    "jobs table": "ordini commesse",
    "machines table": "macchine centridilavoro",
    "settings table": "impostazioni",
    "shifts table": "turni",
    "downtime table": "fermi guasti festività manutenzione",
}
_TURKISH = {
    "job": _turkish("işemri üretimemri iş sipariş parça"),
    "sequence": "operasyonsırası işlemsırası operasyonno" + _turkish("sıra adım"),
    "operation": _turkish("operasyon işlem"),
    "work_centre": _turkish("işmerkezi"),
    "machine": _turkish("makine makina tezgâh istasyon işistasyonu"),
    "per_piece": "birimsüre çevrimsüresi",
    "time": "süre işlemsüresi operasyonsüresi üretimsüresi işlemzamanı",
    "name": "açıklama",
    "setup": "hazırlıksüresi ayarsüresi kurulumsüresi hazırlık",
    "wait": "beklemesüresi bekleme",
    "release": "geliştarihi",
    "due": "teslimtarihi termintarihi",
    "material_cost": "malzememaliyeti",
    "quantity": "miktar adet siparişmiktarı partibüyüklüğü",
    "family": "ürünailesi",
    "rate": "saatlikmaliyet saatücreti",
    "start": "başlangıç başlangıçsaati başlangıçtarihi",
    "end": "bitiş bitişsaati bitiştarihi",
    "days": "gün günler",
    "reason": "neden sebep",
    "status": "durum",
    "operations table": "operasyonlar rotalar işlemler",
    "jobs table": "işler siparişler işemirleri",
    "machines table": "makineler tezgâhlar",
    "settings table": "ayarlar",
    "shifts table": "vardiyalar vardiya",
    "downtime table": "duruşlar arızalar tatiller",
}
_CHINESE = {
    "job": _chinese(
        "工单 工單 生产单 生產單 生产工单 生產工單 制令单 製令單 制造订单 製造訂單 任务单 派工单 订单 訂單"
    )
    + _chinese("作业 作業 工件 零件"),
    "sequence": "工序顺序号 加工顺序 加工順序 工序順序 工序序號 工艺顺序 工步号 顺序号 順序號",
    "operation": _chinese("工序 制程 製程 工艺 工藝"),
    "work_centre": _chinese("工作中心 加工单元") + "机组 機組",
    "machine": _chinese("设备 設備 机器 機器 机床 機床 机台 機台 资源 資源 工位 工作站")
    + "可选设备 可選設備 可選機器 可用機器 可用机器 可用設備 生产设备 生產設備 使用设备 加工机床",
    "per_piece": "單件時間 单件加工时间 單件加工時間 单位工时 單位工時 节拍 節拍 周期时间 週期時間",
    "time": "加工时长 加工時長 作业时间 作業時間 处理时间 處理時間 工序时间 "
    "工序工时 运行时间 生产时间 生產時間 "
    "定额工时 工时定额 机器工时 機器工時 标准时间 標準時間 時長 耗时",
    "name": "工序描述 工序说明 工序說明 工序內容",
    "setup": "准终时间 准结时间 換模時間 换模时间 换线时间 換線時間 調機時間 装夹时间 设置时间 整備時間",
    "wait": "冷却时间 冷卻時間 转运时间 运输时间 搬运时间 搬運時間",
    "release": "下达日期 下達日期 投产日期 投產日期 投料日期 最早开工时间 最早開始時間",
    "due": "交货时间 交貨時間 交付时间 交付期 需求日期 要求完成日期 要求交期 客户交期 客戶交期 截止時間",
    "quantity": (
        "订单数量 訂單數量 生产数量 生產數量 计划数量 計劃數量 工单数量 工單數量 需求数量 加工数量 件数 件數"
    ),
    "family": "产品系列 產品系列 零件族",
    "rate": "小時費率 每小时成本 每小時成本 机时费",
    "start": "上班時間 起始时间",
    "end": "下班時間",
    "operations table": "工艺 工藝 工序清单 製程",
    "jobs table": "生产订单 生產訂單 订单表 訂單表 工单表",
    "machines table": "设备清单 設備清單 设备列表 机台 機台",
    "shifts table": "排班 班次表 工作时间 工作時間",
    "downtime table": "故障 设备故障 設備故障 停機時間 節假日 维修 維修 保养 保養 停机计划",
}
_LANGUAGES = (_GERMAN, _FRENCH, _SPANISH, _PORTUGUESE, _ITALIAN, _TURKISH, _CHINESE)

# These could also be a work station's name, so they are ours only beside a column of machines.
LONG_TABLE_ONLY = frozenset(
    words(
        "rüsten réglage préparation attente preparación alistamiento espera preparação attrezzaggio "
        "preparazione piazzamento attesa hazırlık bekleme"
    )
)


def translated(meaning: str) -> tuple[str, ...]:
    return words(" ".join(language.get(meaning, "") for language in _LANGUAGES))
