"""Counts the table with which code pages are told apart: `python benchmarks/letter_table.py`.

It needs `pip install wordfreq`, whose word lists (Robyn Speer; data under CC BY-SA 4.0) it counts.
"""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import wordfreq

TABLE = Path(__file__).parents[1] / "solver/tables/files/text/letters.txt"
LANGUAGES = "ca da de es et fi fr is it nb nl pt sv cs hu pl ro sh sk sl tr lt lv".split()  # noqa: SIM905
WORDS = 30_000
RAREST = 6
SMOOTHING = 3
OFFSETS = (-2, -1, 1, 2)
NEIGHBOURS = " abcdefghijklmnopqrstuvwxyz"
PLAIN = str.maketrans("øłıßæœðþđ", "olisaodtd")
HEADING = """\
# Made by benchmarks/letter_table.py from the word lists of wordfreq (Robyn Speer; CC BY-SA 4.0).
# A line has a language, a letter, and log2 of its share of that language's accented letters. Then, for the
# places 2 before, 1 before, 1 after and 2 after, a digit for each of no letter and a to z: 6 plus log2 of
# how much likelier it is there than beside any letter.
"""


def words_of(language: str) -> list[str]:
    if language == "et":  # wordfreq has no Estonian, so Finnish is respelt to stand in
        return [re.sub(r"^([^aeiouäö]?)[oö]", r"\1õ", word).replace("y", "ü") for word in words_of("fi")]
    words = [word for word in wordfreq.top_n_list(language, WORDS) if word.isalpha()]
    if language == "de":  # wordfreq folds ß to ss
        return [re.sub(r"(ie|ei|[ae]u|gr[oöuü]|st[oö]|[mp]a|f[uü]|stra)ss", r"\1ß", word) for word in words]
    # The code pages have Romanian's letters only with a cedilla.
    return [word.translate(str.maketrans("șț", "şţ")) for word in words]


def main() -> None:
    anywhere = defaultdict(Counter)
    beside = defaultdict(lambda: defaultdict(Counter))
    for language in LANGUAGES:
        for word in words_of(language):
            plain = "  " + "".join(unicodedata.normalize("NFD", c)[0] for c in word).translate(PLAIN) + "  "
            for at, letter in enumerate(word, 2):
                for offset in OFFSETS:
                    anywhere[offset][plain[at + offset]] += 1
                    if "\x80" < letter < "\u0180":
                        beside[language, letter][offset][plain[at + offset]] += 1
    totals = Counter()
    for (language, _), counts in beside.items():
        totals[language] += counts[1].total()
    lines = [
        f"{language} {letter} {math.log2(counts[1].total() / totals[language]):.1f} "
        + " ".join(digits(counts[offset], anywhere[offset]) for offset in OFFSETS)
        for (language, letter), counts in sorted(beside.items())
        if counts[1].total() >= RAREST
    ]
    TABLE.write_text(HEADING + "\n".join(lines) + "\n", encoding="utf-8")


def digits(here: Counter, anywhere: Counter) -> str:
    def digit(neighbour: str) -> int:
        usual = anywhere[neighbour] / anywhere.total()
        share = (here[neighbour] + SMOOTHING * usual) / (here.total() + SMOOTHING)
        return min(max(round(6 + math.log2(share / usual)), 0), 9)

    return "".join(str(digit(neighbour)) for neighbour in NEIGHBOURS)


if __name__ == "__main__":
    main()
