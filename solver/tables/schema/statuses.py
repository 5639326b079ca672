"""The words in which ERP systems tell the state of an order or an operation, and its priority."""

import re

from solver.tables.schema.spelling import squeeze, words
from solver.tables.schema.vocabulary import STATUSES

_MORE = {
    "done": "finish ended shipped delivered invoiced fullycomplete technicallycomplete comp compl cmpl clsd "
    "cnf teco dlv abgeschlossen beendet geschlossen fertiggemeldet endrückgemeldet geliefert rück tabg "
    "terminée fini finie clôturé clôturée soldé soldée achevé livré terminada finalizado finalizada "
    "completado completada cerrado cerrada hecho concluída encerrado encerrada fechado fechada completata "
    "terminato terminata finito finita chiuso chiusa evaso bitti kapalı kapandı 已结案 已結案 结案 結案 "
    "已关闭 已關閉 关闭 完了",
    "running": "progress inwork inproduction workinprogress processing underway run inarbeit inbearbeitung "
    "gestartet begonnen angefangen laufend démarré commencé enproceso enprogreso enejecución iniciado "
    "iniciada emprodução emexecução emcurso inlavorazione iniziato avviato başladı üretimde 生產中 执行中 "
    "執行中 已开工 已開工 在制 作業中",
    "cancelled": "canceled cancel cancd cncl void voided deleted aborted abandoned skipped dlfl dlt "
    "storniert storno abgebrochen gelöscht annulé annulée cancelado cancelada "
    "anulado anulada annullato annullata "
    "iptal iptaledildi 取消 已取消 作废 作廢 已作废",
    "held": "hold onhold blocked suspended stopped gesperrt angehalten bloqué suspendu bloqueado suspendido "
    "suspenso sospeso bloccato durduruldu 挂起 冻结 凍結",
    "open": "new ready released unreleased created draft scheduled unscheduled queued inqueue queue firm "
    "firmplanned firmed approved available assigned notdone notcomplete notcompleted notfinished incomplete "
    "unfinished waitingforcomponents waitingformaterial waitingforanotherwo late overdue delayed "
    "setup insetup paused interrupted partial partlydone partiallycomplete partiallycompleted "
    "partiallyconfirmed rel crtd pcnf frei freigegeben geplant eröffnet angelegt neu bereit wartend "
    "nichtbegonnen unterbrochen teilrückgemeldet trük ouverte planifié planifiée lancé lancée prêt àfaire "
    "enattente noncommencé abierto abierta planificado planificada liberado liberada programado programada "
    "noiniciado enespera aberta pendente planejado planeado nãoiniciado aperta pianificato rilasciato dafare "
    "inattesa noniniziato açık planlandı bekliyor beklemede başlamadı yeni 已下达 已下達 下达 待加工 待生产 "
    "待生產 未开工 未開工 未完成 未完工 计划 計劃 已排产 新建 等待 暂停 暫停 未着手",
}
# "Active" and "Fixed" mean different things in different systems, so they are asked about.
_STATES = {word: state for word, state in STATUSES.items() if state != "pinned" and word != "active"} | {
    word: state for state, others in _MORE.items() for word in (state, *words(others))
}
_SAP_CODES = re.compile(r"[A-ZÄÖÜ]{3,4}( +[A-ZÄÖÜ]{2,4})+")
_SAP_STATES = (
    "dlfl",
    "dlt",
    "teco",
    "clsd",
    "dlv",
    "tabg",
    "cnf",
    "ruck",
    "pcnf",
    "truk",
    "rel",
    "frei",
    "crtd",
)
_LEADING_CODE = re.compile(r"^\d+ ?[-–:.] ?(?=\D)")

PRIORITY_WEIGHTS = {
    word: weight
    for weight, spellings in {
        0.5: "low lowest verylow minor stock niedrig gering basse bas faible baja bajo baixa bassa düşük 低",
        1: "normal standard medium med regular routine default none no false noturgent mittel normale "
        "moyenne media orta 中 普通 一般 正常",
        3: "high important major yes true hoch wichtig haute haut élevée alta alto yüksek 高 重要",
        5: "urgent rush hot critical highest veryhigh top expedite emergency asap dringend eilig sehrhoch "
        "urgente critique crítica acil 紧急 緊急 加急 特急 急",
    }.items()
    for word in words(spellings)
}


def state_named(text: str) -> str | None:
    """Open, held, running, done or cancelled. Of SAP's "REL PRT CNF", the furthest state counts."""
    if state := _STATES.get(squeeze(_LEADING_CODE.sub("", text))):
        return state
    codes = set(map(squeeze, text.split())) if _SAP_CODES.fullmatch(text) else set()
    return next((_STATES[code] for code in _SAP_STATES if code in codes), None)
