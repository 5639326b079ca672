import pytest

from solver.model.shop import HOUR, Shift
from solver.tables.files.sources import Upload
from solver.tables.reading import read
from tests.tables.examples import START, csv_files, routings

ROWS = "A;10;Saw;2;30;5;40\nA;20;Mill;3;0;5;40\n"


@pytest.mark.parametrize(
    "header",
    [
        "Fertigungsauftrag;AG-Nr.;Arbeitsplatz;Stückzeit (Min.);Rüstzeit (min);Losgröße;Liefertermin (h)",
        "AUFTRAGSNR;VORGANG;MASCHINE;STUECKZEIT MIN;RUESTZEIT MIN;MENGE;LIEFERDATUM (H)",
        "N° OF;Opération;Poste de charge;Temps unitaire (min);Temps de réglage (min);Qté;Date d'échéance (h)",
        (
            "Nº de orden;Secuencia;Centro de trabajo;Tiempo de proceso (minutos);"
            "Preparación (min);Cantidad;Plazo (h)"
        ),
        "ORDEN;OPERACION;MAQUINA;TIEMPO EN MINUTOS;TIEMPO PREPARACION (MIN);CANTIDAD;FECHA DE ENTREGA (H)",
        "Ordem de Produção;Operação;Máquina;Tempo padrão (min);Tempo de setup (min);Qtde;Prazo (h)",
        "Commessa;Fase;Centro di lavoro;Tempo ciclo (minuti);Attrezzaggio (min);Q.tà;Scadenza (ore)",
        "İş Emri No;Sıra No;Tezgah;İşlem Süresi (dk);Hazırlık Süresi (dk);Miktar;Teslim Tarihi (saat)",
        "İŞ EMRİ;OPERASYON;MAKİNE KODU;SÜRE (DAKİKA);HAZIRLIK (DK);ADET;TERMİN (SAAT)",
        "制令单号;加工顺序;机台编号;单件加工时间（分钟）;换模时间（分钟）;生产数量;交货时间（小时）",
        "生產工單;製程代碼;工作站;作業時間(分);調機時間(分);訂單數量;客戶交期(小時)",
    ],
)
def test_the_usual_headers_are_read_without_a_mapping(header):
    reading = csv_files(f"{header}\n{ROWS}")
    [job] = reading.shop.jobs
    ways = [(way.machine, way.time, way.setup) for step in job.operations for way in step.options]
    assert (job.name, job.quantity, job.due) == ("A", 5, 40 * HOUR)
    assert ways == [("Saw", 120, 1800), ("Mill", 180, 0)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Schichtplan", "Wochentage;Beginn;Ende\nMo-Fr"),
        ("Horaires", "Jours;Heure de début;Heure de fin\ndu lundi au vendredi"),
        ("Turnos", "Días;Inicio;Fin\nlunes a viernes"),
        ("Turnos", "Dias;Início;Fim\nsegunda-feira a sexta-feira"),
        ("Turni", "Giorni;Inizio;Fine\nlun-ven"),
        ("Vardiyalar", "Günler;Başlangıç;Bitiş\nPazartesi-Cuma"),
    ],
)
def test_other_tables_are_known_by_their_names_and_headers(name, text):
    reading = csv_files(settings=START, **{name: text + ";08:00;16:00\n"})
    assert (reading.shop.shifts, reading.warnings) == ((Shift((0, 1, 2, 3, 4), 8 * HOUR, 16 * HOUR),), ())


def test_a_station_may_be_called_what_a_setup_is():
    text = "job,operation,Preparación,Corte,Pintura\nA,1,2,,\nA,2,,3,4\n"
    reading = read([Upload("shop.csv", text.encode())])
    assert routings(reading) == {"A": [{"Preparación": 2}, {"Corte": 3, "Pintura": 4}]}
