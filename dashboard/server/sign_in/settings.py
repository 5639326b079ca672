"""Which sign-in the owner has set up. Any sign of one that would not take effect stops the launch."""

import codecs
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit import config
from streamlit.errors import StreamlitSecretNotFoundError

from dashboard.server.sign_in.gate import PASSWORD_VARIABLE, SignIn, SignInError, password_from_environment
from dashboard.server.sign_in.password import PasswordSignIn
from dashboard.server.sign_in.provider import ProviderSignIn
from dashboard.server.sign_in.signed_out import SignedOut

USERS_VARIABLE = "SHOPFRONT_USERS"
_PROVIDER_KEYS = {"cookie_secret", "server_metadata_url"}
_OWN_KEYS = {PASSWORD_VARIABLE.lower(), USERS_VARIABLE.lower()}


def configured_sign_in(workspace: Path) -> SignIn | None:
    """None only if nothing suggests that the owner wants a sign-in."""
    password = password_from_environment()
    secrets = _read_secrets()  # Streamlit copies the top-level ones into the environment
    if password := password or password_from_environment():
        return PasswordSignIn(password)
    _require_own_keys_in_effect(secrets)
    if isinstance(secrets.get("auth"), Mapping) and secrets["auth"]:
        return ProviderSignIn(_listed_users(), SignedOut(workspace / "signed-out"))
    if os.environ.get(PASSWORD_VARIABLE):
        raise SignInError(f"{PASSWORD_VARIABLE} holds only spaces. Set a password, or remove the variable.")
    if stray := [path for path in _key_paths(secrets) if _is_for_a_provider(path)]:
        raise SignInError(
            f"secrets.toml has {'.'.join(stray[0])}, but no [auth] section with settings in it. "
            "Put the provider's settings under a line that reads [auth]."
        )
    if os.environ.get(USERS_VARIABLE):
        raise SignInError(
            f"{USERS_VARIABLE} is set, but no provider is there to say who a visitor is. "
            f"Put an [auth] section in {' or '.join(config.get_option('secrets.files'))}."
        )
    return None


def _is_for_a_provider(path: tuple[str, ...]) -> bool:
    return path[0].lower() == "auth" or path[-1].lower() in _PROVIDER_KEYS


def _listed_users() -> list[str]:
    text = os.environ.get(USERS_VARIABLE, "")
    users = re.findall(r"[^\s,;]+", text)
    if text and not users:
        raise SignInError(f"{USERS_VARIABLE} lists nobody. List e-mail addresses, or remove the variable.")
    return users


def _key_paths(table: Mapping[str, Any], above: tuple[str, ...] = ()) -> list[tuple[str, ...]]:
    paths = []
    for key, value in table.items():
        paths.append((*above, key))
        if isinstance(value, Mapping):
            paths += _key_paths(value, (*above, key))
    return paths


def _require_own_keys_in_effect(secrets: Mapping[str, Any]) -> None:
    """A line added at the end of the file falls into its last section, where nothing reads it."""
    for path in _key_paths(secrets):
        name = path[-1].upper()
        if name.lower() in _OWN_KEYS and (path != (name,) or not os.environ.get(name)):
            raise SignInError(
                f"{'.'.join(path)} in secrets.toml has no effect. "
                f'Write it as {name} = "...", above the first [section].'
            )


def _read_secrets() -> dict[str, Any]:
    """Streamlit's own checks take a file that does not parse for no file at all."""
    for name in config.get_option("secrets.files"):
        if name.endswith(".toml"):
            _require_readable(Path(name))
    try:
        return st.secrets.to_dict()
    except StreamlitSecretNotFoundError as error:
        if error.error_id == "no-secrets-found":
            return {}
        raise SignInError(f"Streamlit's secrets cannot be read: {error}") from error
    except (OSError, UnicodeError) as error:
        raise SignInError(f"Streamlit's secrets cannot be read: {error}") from error


def _require_readable(file: Path) -> None:
    if fault := _fault_of(file):
        raise SignInError(f"{file} {fault} It may hold a sign-in, so Shopfront does not start without it.")


def _fault_of(file: Path) -> str:
    try:
        data = file.read_bytes()
        if data.startswith(codecs.BOM_UTF8):
            return "starts with a byte-order mark. Save it as UTF-8, not as UTF-8 with BOM."
        tomllib.loads(data.decode())
    except FileNotFoundError:
        if file.is_symlink():
            return "is a link to a file that is missing. Mend the link."
        if file.with_name(f"{file.name}.txt").exists():
            return f"was saved as {file.name}.txt. Take .txt off its name."
    except OSError as error:
        return f"cannot be read: {error.strerror}."
    except UnicodeError:
        return "is not UTF-8 text. Save it as UTF-8."
    except tomllib.TOMLDecodeError as error:
        return f"is not valid TOML: {error}."
    return ""
