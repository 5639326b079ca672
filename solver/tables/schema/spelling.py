"""Words reduced to one spelling, so that case, accents and punctuation make no difference."""

import re
import unicodedata

from solver.tables.sheet import plain

_PLAIN_LETTERS = str.maketrans({"ı": "i", "ß": "ss", "œ": "oe"})
_TYPED_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", letters).translate(_PLAIN_LETTERS)


def squeeze(text: str) -> str:
    """Letters and digits only, in lower case and without accents."""
    return re.sub(r"[\W_]+", "", unaccented(plain(text)))


def words_of(text: str) -> list[str]:
    """Split at punctuation and inside CamelCase."""
    return re.findall(r"[^\W\d_]+|\d+", unaccented(plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


def words(text: str) -> tuple[str, ...]:
    """A vocabulary: each word as given, without its accents, and with ü as ue."""
    return tuple(
        dict.fromkeys(
            spelling
            for word in text.split()
            for spelling in (word, unaccented(word), word.translate(_TYPED_UMLAUTS))
        )
    )
