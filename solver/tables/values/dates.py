"""Dates, times of day and weekdays as people write them."""

import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import NamedTuple

from solver.model.shop import DAY, HOUR
from solver.tables.files.workbooks.number_formats import EPOCH_1900
from solver.tables.report import BadCell
from solver.tables.schema.spelling import words
from solver.tables.sheet import plain

# Called with a date such as "03/04/2026"; answers "day-first" or "month-first".
DateOrder = Callable[[str], str]

DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_RANGE_MARK = (
    r"\s+(?:-|to|until|through|bis|au|al?)\s+|\s*(?:[–—~至到]|\.\.+)\s*"
    r"|(?<=-\d\d)[-/](?=\d{4}-)|(?<=[./]\d{4})-"
)
DATE_MARK = rf"{_RANGE_MARK}|\s*[;,]\s*"


def _numbered_words(names: list[str], first: int) -> dict[str, int]:
    return {word: number for number, spellings in enumerate(names, first) for word in words(spellings)}


_MONTHS = _numbered_words(
    [
        "jan january januar jänner janv janvier ene enero gen gennaio januari janeiro ocak",
        "feb february februar févr fév février febrero febbraio februari fev fevereiro şubat",
        "mar march mär märz mrz mars marzo mrt maart março mart",
        "apr april avr avril abr abril aprile nisan",
        "may mai mayo mag maggio mei maio mayıs",
        "jun june juni juin junio giu giugno junho haziran",
        "jul july juli juil juillet julio lug luglio julho temmuz",
        "aug august août ago agosto augustus ağustos",
        "sep sept september septembre septiembre set settembre setembro eylül",
        "oct october okt oktober octobre octubre ott ottobre out outubro ekim",
        "nov november novembre noviembre novembro kasım",
        "dec december dez dezember déc décembre dic diciembre dicembre dezembro aralık",
    ],
    1,
)
_WEEKDAYS = _numbered_words(
    [
        "mon monday mo m montag lun lundi lunes lunedì seg segunda pzt pazartesi 一 1",
        "tue tues tuesday tu di dienstag mardi martes mar martedì ter terça sal salı 二 2",
        (
            "wed weds wednesday we w mi mittwoch mer mercredi miércoles mié "
            "mercoledì qua quarta çar çarşamba 三 3"
        ),
        (
            "thu thur thurs thursday th do donnerstag jeu jeudi jueves jue gio "
            "giovedì qui quinta per perşembe 四 4"
        ),
        "fri friday fr f freitag ven vendredi vie viernes venerdì sex sexta cum cuma 五 5",
        "sat saturday sa samstag sam samedi sábado sáb sabato cmt cumartesi 六 6",
        "sun sunday su so sonntag dim dimanche dom domingo domenica paz pazar 日 天 7",
    ],
    0,
)
_DAY_SETS = {
    **dict.fromkeys(["daily", "all", "everyday", "alldays", "täglich", "每天", "每日", "*"], range(7)),
    **dict.fromkeys(["weekdays", "weekday", "workdays", "工作日"], range(5)),
    **dict.fromkeys(["weekend", "weekends", "末"], range(5, 7)),
    **dict.fromkeys(["none", "never", "closed", "off", "无", "無"], range(0)),
}
_TIME_OF_DAY = re.compile(
    r"(?P<before>上午|下午)? ?(?P<hour>\d{1,2})(?:(?:[:时時点]|"
    r"h)(?:(?P<minute>\d\d)分?(?::(?P<second>\d\d(?:[.,]\d+)?))?)?)?"
    r" ?(?P<half>[ap]\.?m\.?)?(?: ?uhr)?"
)
_DATE_THEN_TIME = re.compile(
    r"(.*?[\d日.])(?:,? at |, ?| |t|(?<=日))((?:上午|下午)? ?\d{1,2}(?:[:h时時点][\d:.,分]*(?: "
    r"?[ap]\.?m\.?)?| ?[ap]\.?m\.?)"
    r"(?: ?uhr)?) ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})[日号號.]?|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)\.?")
_DATE_FIX = "Write it as 2026-03-14 or 2026-03-14 08:00."
_LONGEST_DATE = 60
_RECENT_SERIALS = range(36526, 54789)  # the years 2000 to 2049


class Moment(NamedTuple):
    """A date and time as read from a cell. `is_bare` means that no time of day was given."""

    when: datetime
    is_bare: bool
    has_zone: bool = False


def parse_moment(text: str, order: DateOrder) -> Moment | None:
    """None if the text does not have the shape of a date."""
    day_text, clock, zone = _split(text)
    parts = _year_month_day(day_text, order)
    if parts is None:
        return None
    year, month, day = parts
    try:
        when = datetime(year + 2000 * (year < 100), month, day)
        return Moment(
            when + timedelta(seconds=parse_time_of_day(clock) if clock else 0), not clock, bool(zone)
        )
    except (ValueError, OverflowError):
        raise BadCell("There is no such date.", _DATE_FIX) from None


def serial_date(text: str) -> Moment | None:
    """A date that lost its format in Excel shows as a number of days, such as 46095."""
    serial = re.fullmatch(r"(\d{5})([.,]\d+)?", text)
    if not serial or int(serial[1]) not in _RECENT_SERIALS:
        return None
    return Moment(EPOCH_1900 + timedelta(seconds=round(float(text.replace(",", ".")) * DAY)), not serial[2])


def order_evidence(text: str) -> str | None:
    """The order that a date such as 25/03/2026 proves, or a header such as "Due (dd/mm/yyyy)"."""
    if pattern := re.search(r"(?i)\b(?:(dd?|tt|jj)[-/.]mm?|mm?[-/.]dd?)[-/.](?:yy|jj|aa)", text):
        return "day-first" if pattern[1] else "month-first"
    if numeric := _YEAR_LAST.fullmatch(_split(text)[0]):
        first, second = int(numeric[1]), int(numeric[3])
        return (
            "day-first"
            if second <= 12 < first <= 31
            else "month-first"
            if first <= 12 < second <= 31
            else None
        )
    return None


def _split(text: str) -> tuple[str, str, str]:
    text = plain(text[:_LONGEST_DATE])
    text = re.sub(r" ?\(?(星期|周|週)[一二三四五六日天]\)?", "", text)
    weekday = re.match(r"([^\W\d]{2,})\.?,? ", text)
    if weekday and weekday[1] in _WEEKDAYS and weekday[1] not in _MONTHS:
        text = text[weekday.end() :]
    timed = _DATE_THEN_TIME.fullmatch(text)
    return (timed[1], timed[2], timed[3] or "") if timed else (text, "", "")


def _year_month_day(text: str, order: DateOrder) -> tuple[int, int, int] | None:
    if iso := _YEAR_FIRST.fullmatch(text):
        return int(iso[1]), int(iso[2] or iso[4]), int(iso[3] or iso[5])
    if numeric := _YEAR_LAST.fullmatch(text):
        day, month = int(numeric[1]), int(numeric[3])
        if day != month and 0 < min(day, month) <= 12 and order(text) == "month-first":
            day, month = month, day
        return int(numeric[4]), month, day
    parts = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b| (of|de)\b", "", text))
    months = [_MONTHS[word] for word in parts if word in _MONTHS]
    numbers = [word for word in parts if word.isdecimal()]
    if len(parts) == 3 and len(months) == 1 and len(numbers) == 2:
        day_text, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        if len(year) in (2, 4):
            return int(year), months[0], int(day_text)
    return None


def parse_time_of_day(text: str) -> int:
    """Seconds after midnight in "08:00", "8", "0800", "8:30 pm" or "24:00"."""
    text = plain(text)
    if re.fullmatch(r"0[.,]\d{3,}", text):  # Excel's fraction of a day
        return round(float(text.replace(",", ".")) * DAY)
    # 8.30 and 8.5 both mean half past, but 8.25 could be a clock or a decimal.
    text = re.sub(r"^([1-9]|\d\d)[.,]5$", r"\1:30", re.sub(r"^(\d\d?)\.(00|15|30|45)\b", r"\1:\2", text))
    found = _TIME_OF_DAY.fullmatch(re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", text))
    if found:
        hour, minute = int(found["hour"]), int(found["minute"] or 0)
        second = float((found["second"] or "0").replace(",", "."))
        half = found["half"] or found["before"]
        if half and hour <= 12:
            hour = hour % 12 + 12 * (half[0] in "p下")
        seconds = hour * HOUR + minute * 60 + round(second)
        if minute < 60 and second < 60 and seconds <= DAY:
            return seconds
    raise BadCell("This is not a time of day.", "Write it as 08:00 or 17:30.")


def parse_days(text: str) -> tuple[int, ...]:
    """Weekdays, Monday as 0, in "Mon-Fri", "Sat, Sun", "Fri-Mon", "weekdays", "1-5" or "周一至周五"."""
    text = re.sub(r"星期|礼拜|禮拜|[周週.]|-feira|^(?:du|de|da|dal|von) ", "", plain(text))
    if (whole := text.replace(" ", "")) in _DAY_SETS:
        return tuple(_DAY_SETS[whole])
    text = re.sub(r" ?(?:[-–—~至到]|\b(?:to|through|thru|bis|au?|à|al)\b) ?", "-", text)
    days: set[int] = set()
    for part in filter(None, re.split(r"[,;/&+|、 ]|\b(?:and|und|et|y|e|ve)\b", text)):
        ends = [_WEEKDAYS.get(word, _WEEKDAYS.get(word.removesuffix("s"), -1)) for word in part.split("-")]
        if part in _DAY_SETS:
            days.update(_DAY_SETS[part])
        elif -1 in ends:
            days.clear()
            break
        elif len(ends) == 2:
            days.update((ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1))
        else:
            days.update(ends)
    if not days:
        raise BadCell(
            "These are not days of the week.",
            "Write them as Mon-Fri, or Mon, Wed, Sat, or none; or give a date, as 2027-01-09.",
        )
    return tuple(sorted(days))


def parse_dates(text: str, order: DateOrder) -> list[tuple[date, date]]:
    """The first and last day of each range in "2027-01-09 to 2027-01-10; 2027-01-16". [] if not dates."""

    def ranges(parts: list[str]) -> list[list[Moment | None]]:
        return [[parse_moment(end.strip(), order) for end in re.split(_RANGE_MARK, part)] for part in parts]

    for marks in (";", "[;,]"):  # a comma may be part of a date
        found = ranges(re.split(marks, text))
        days = [[end.when for end in ends if end] for ends in found]
        if days == [[end and end.when for end in ends][:2] for ends in found]:
            if any(day.time() != datetime.min.time() for ends in days for day in ends):
                raise BadCell("This date has a time of day.", "Put the hours under start and end.")
            return [(ends[0].date(), ends[-1].date()) for ends in days]
    return []


def dates_text(dates: tuple[date, date]) -> str:
    return " to ".join(dict.fromkeys(day.isoformat() for day in dates))


def days_text(days: tuple[int, ...]) -> str:
    """The reverse of `parse_days`."""
    ordered = sorted(set(days))
    if len(ordered) > 2 and ordered[-1] - ordered[0] == len(ordered) - 1:
        return f"{DAY_NAMES[ordered[0]]}-{DAY_NAMES[ordered[-1]]}"
    return ", ".join(DAY_NAMES[day] for day in ordered) or "none"


def time_of_day_text(seconds: int) -> str:
    return f"{seconds // HOUR:02}:{seconds // 60 % 60:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")
