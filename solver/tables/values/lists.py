"""A cell that lists several names."""

import re
from collections.abc import Callable

# Separators inside brackets belong to the name, as in "Lathe (big, old)".
_LIST_MARK = re.compile(r"\s*(?:[,;|、，；\n]| or |或)\s*(?![^(（\[]*[)）\]])")
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\{([^{}]*)\}|【([^【】]*)】|\(([^()]*[,;][^()]*)\)")
_QUOTED = re.compile(r"""'([^']+)'|"([^"]+)\"""")
LONGEST_LIST = 50_000


def split_list(text: str) -> list[str]:
    if text.startswith("=") or len(text) > LONGEST_LIST:
        return [text]
    return bracketed_list(text) or [part for part in _LIST_MARK.split(text) if part] or [text]


def bracketed_list(text: str) -> list[str]:
    """The entries of a list as programs print it: [1, 2], [1 2], ['M1', 'M2'] or {M1}. Else nothing."""
    if not (found := _BRACKETED.fullmatch(text)):
        return []
    inside = found[found.lastindex or 0].strip(" ,;")
    if inside[:1] in "'\"":
        return [single or double for single, double in _QUOTED.findall(inside)]
    parts = [part for part in _LIST_MARK.split(inside) if part]
    are_coded = len(parts) == 1 and all(re.search(r"\d", word) for word in inside.split())
    return inside.split() if are_coded else parts


def split_names(text: str, is_name: Callable[[str], object]) -> list[str]:
    """As `split_list`, but a known name stays whole, even if it is "Fitter, late"."""
    if is_name(text) or len(text) > LONGEST_LIST:
        return [text]
    parts, names = text.split(";"), list[str]()
    while parts:
        joined = (";".join(parts[:size]).strip() for size in range(1, min(len(parts), 4) + 1))
        size, name = next(((at, name) for at, name in enumerate(joined, 1) if is_name(name)), (1, ""))
        if not name and not names and bracketed_list(text):
            return bracketed_list(text)
        names += [name] if name else filter(None, split_list(parts[0].strip()))
        parts = parts[size:]
    return list(dict.fromkeys(names))
