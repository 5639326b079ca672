"""Remembers which of the provider's sign-ins have ended."""

import hashlib
import json
import logging
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

# Streamlit itself refuses a cookie after 31 days.
KEPT_SECONDS = 32 * 24 * 3600


class SignedOut:
    """The sessions that were signed out: an empty file for each, so that they outlast a restart.

    Streamlit only deletes its cookie from the browser. An open tab, or a copy, would still be believed.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._since_launch: set[str] = set()

    def __contains__(self, claims: Mapping[str, Any]) -> bool:
        session = _session_id(claims)
        return session in self._since_launch or (self._folder / session).exists()

    def add(self, claims: Mapping[str, Any]) -> None:
        session = _session_id(claims)
        self._since_launch.add(session)
        try:
            self._folder.mkdir(exist_ok=True)
            (self._folder / session).touch()
            for file in self._folder.iterdir():
                if file.stat().st_mtime < time.time() - KEPT_SECONDS:
                    file.unlink()
        except OSError as error:
            logging.getLogger(__name__).warning("A sign-out may last only until a restart: %s", error)


def _session_id(claims: Mapping[str, Any]) -> str:
    """The claims hold a nonce and a time, so each sign-in has its own."""
    return hashlib.sha256(json.dumps(claims, sort_keys=True).encode()).hexdigest()
