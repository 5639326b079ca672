"""Text that is not Unicode is read rightly or asked about, and never garbled in silence."""

import struct
import zlib

import pytest

from solver.tables.questions import AmbiguousInput
from tests.tables.examples import LONG, START, csv_files, one_file, refusal, said, zipped

GERMAN = "Fräse|Säge groß|Prüfplatz|Ölbad|MÜLLER|Härteofen"
FRENCH = "Pièce|Ébavurage|Contrôle|Arête|Boîtier|Tour à métaux"
SPANISH = "Piñón|Señal|Año|Rectificación|Cigüeñal|Máquina"
SIGNS = "Meuleuse d’angle|Qualità|Søren|90°|Ofen 200°C|5 µm|12 €|m²|A – B|N° 5|ø12"
SHOPS = [
    *((codec, names) for codec in ("cp1252", "cp850", "mac_roman") for names in (GERMAN, FRENCH, SPANISH)),
    ("cp1252", "Høvl|Fræser|Båndsav|Rør"),
    ("cp1252", "Fundição|Peça|Inspeção|Botões"),
    ("cp1250", "Vrtačka|Řezačka|Svařování|Hřídel|Vřeteno|Tyč|Bruska č. 2|Leštička"),
    ("cp1250", "Tokarka duża|Cięcie|Wał|Piła|Łożysko|Gięcie|Śruba"),
    ("cp1250", "Fűrész|Hegesztő|Előkészítés|Köszörű"),
    ("cp1250", "Bušilica|Ploča|Ručno|Kućište"),
    ("cp1250", "Maşină|Freză|Presă|Ştanţă"),
    ("cp1254", "Taşlama|Kalıp|Dişli|İşleme|Bağlantı|Sıcak pres|KAYNAKÇI BAŞI|Flanş"),
    ("cp852", "Vrtačka|Řezačka|Svařování|Hřídel"),
    ("cp1257", "Gręžimo staklės|Pjūklas|Šlifavimas|Tekinimo staklės"),
]


def operations(names, codec):
    return (
        "job;operation;machine;time\n" + "".join(f"{n};1;{name};2\n" for n, name in enumerate(names))
    ).encode(codec)


def machines(reading):
    return {machine.name for machine in reading.shop.machines}


@pytest.mark.parametrize(("codec", "names"), SHOPS)
def test_a_few_names_show_the_code_page(codec, names):
    assert machines(csv_files(operations(names.split("|"), codec))) == set(names.split("|"))


@pytest.mark.parametrize(("codec", "names"), SHOPS)
def test_one_name_is_read_rightly_or_offered_as_a_choice(codec, names):
    for name in names.split("|"):
        data = operations([name], codec)
        try:
            reading = csv_files(data)
        except AmbiguousInput as error:
            [question] = error.questions
            choice = next(
                c for c, label in zip(question.choices, question.labels, strict=True) if name in label
            )
            reading = csv_files(data, encoding=choice)
        assert machines(reading) == {name}


@pytest.mark.parametrize("name", "|".join([GERMAN, FRENCH, SPANISH, SIGNS]).split("|"))
def test_a_western_name_raises_no_question(name):
    assert machines(csv_files(operations([name], "cp1252"))) == {name}


def test_the_file_with_most_text_settles_the_others():
    reading = csv_files(
        operations(["Tyč"], "cp1250"),
        machines="machine\nTyč\nŘezačka\nSvařování\nHřídel\n".encode("cp1250"),
        jobs="job;family\n0;Frézka\n".encode("cp1250"),
    )
    assert "Tyč" in machines(reading)
    assert "Windows-1252" not in said(reading)


def test_a_western_looking_file_does_not_settle_a_doubtful_one():
    error = refusal(csv_files, operations(["Tyč"], "cp1250"), jobs="job;family\n0;Frézka\n".encode("cp1250"))
    assert "Tyč" in str(error)


def test_a_named_encoding_beats_what_the_text_looks_like():
    assert machines(csv_files(operations(["Fräse"], "cp1252"), encoding="cp1251")) == {"Frдse"}


def zip_with_holidays(name, extra=b""):
    """zipfile writes only ASCII or UTF-8 names, so a stand-in is replaced afterwards."""
    stand_in = "q" * len(name)
    files = {"operations.csv": LONG, "settings.csv": START, stand_in: "start,end\n2027-01-05,2027-01-06\n"}
    return zipped(files, {stand_in: extra}).replace(stand_in.encode(), name)


@pytest.mark.parametrize(
    ("codec", "name"),
    [
        ("big5", "假日.csv"),
        ("big5", "停機.csv"),
        ("big5", "功課/假日.csv"),
        ("gbk", "节假日.csv"),
        ("gbk", "停機.csv"),
        ("utf-8", "假日.csv"),
        ("cp850", "Fräserei/Feiertage.csv"),
        ("cp932", "工場の予定/holidays.csv"),
    ],
)
def test_a_name_in_a_zip_keeps_its_table(codec, name):
    reading = one_file("shop.zip", zip_with_holidays(name.encode(codec)))
    assert f"{name}: the downtime table" in said(reading)
    assert len(reading.shop.downtime) == 1


def test_a_zips_own_unicode_name_is_used():
    field = struct.pack("<BI", 1, zlib.crc32(b"__.csv")) + "假日.csv".encode()
    reading = one_file(
        "shop.zip", zip_with_holidays(b"__.csv", struct.pack("<HH", 0x7075, len(field)) + field)
    )
    assert len(reading.shop.downtime) == 1
