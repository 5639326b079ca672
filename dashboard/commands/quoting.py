"""Arguments that a message asks the user to type."""

import os
import re
import shlex

_BARE = re.compile(r"\w[\w:=./-]*")
# What sh or PowerShell would expand or end at, even between double quotes.
_LIVE_IN_SH = re.compile(r'["`!\\]|\$(?![\s)=]|$)')
_LIVE_IN_POWERSHELL = re.compile(r'["“”„`]|\$(?![\s)=]|$)')


def quoted(text: str, *, windows: bool = os.name == "nt") -> str:
    """In double quotes, the only kind that sh, PowerShell and cmd.exe all know, unless it needs more."""
    if _BARE.fullmatch(text):
        return text
    if not windows:
        return shlex.quote(text) if _LIVE_IN_SH.search(text) else f'"{text}"'
    for_cmd = '"' + text.replace('"', '""') + '"'
    if not _LIVE_IN_POWERSHELL.search(text):
        return for_cmd
    # PowerShell 5.1 hands an inner quotation mark to the program unescaped.
    for_powershell = re.sub("['‘’]", r"\g<0>\g<0>", text).replace('"', '\\"')
    return f"{for_cmd} (in PowerShell, '{for_powershell}')"
