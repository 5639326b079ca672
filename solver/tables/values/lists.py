"""A cell that lists several names."""

import re

# Separators inside brackets belong to the name, as in "Lathe (big, old)".
_LIST_MARK = re.compile(r"\s*(?:[,;|、，；\n]| or |或)\s*(?![^(（\[]*[)）\]])")
LONGEST_LIST = 50_000


def split_list(text: str) -> list[str]:
    if text.startswith("=") or len(text) > LONGEST_LIST:
        return [text]
    return [part for part in _LIST_MARK.split(text) if part] or [text]
