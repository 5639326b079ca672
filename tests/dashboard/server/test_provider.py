"""Which sign-in the owner's settings give, and whom the provider's lets in. No socket is opened."""

import json
import os

import pytest
from starlette.requests import HTTPConnection
from streamlit.runtime.secrets import secrets_singleton
from streamlit.testing.v1.util import patch_config_options
from streamlit.web.server.starlette.starlette_app_utils import create_signed_value

from dashboard.server.sign_in.gate import SignInError
from dashboard.server.sign_in.password import PasswordSignIn
from dashboard.server.sign_in.settings import configured_sign_in

SECRET = "only-for-these-tests"
SHARED = f'[auth]\nredirect_uri = "http://localhost/oauth2callback"\ncookie_secret = "{SECRET}"\n'
CLIENT = 'client_id = "a"\nclient_secret = "b"\nserver_metadata_url = "http://localhost/metadata"\n'
AUTH = SHARED + CLIENT
PLANNER = "planner@shop.example"


@pytest.fixture
def set_up(tmp_path, monkeypatch):
    """The sign-in that a launch would choose, given the text of secrets.toml and some variables."""
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if "SHOPFRONT" not in k})
    monkeypatch.setattr(secrets_singleton, "_file_watchers_installed", True)

    def set_up(secrets=None, name="secrets.toml", **variables):
        secrets_singleton._reset()
        os.environ.update(variables)
        if secrets is not None:
            (tmp_path / name).write_bytes(secrets if isinstance(secrets, bytes) else secrets.encode())
        return configured_sign_in(tmp_path)

    with patch_config_options({"secrets.files": [str(tmp_path / "secrets.toml")]}):
        yield set_up
    secrets_singleton._reset()


def visitor(**claims):
    user = {"origin": "http://localhost", "is_logged_in": True, "provider": "default", "email": PLANNER}
    cookie = create_signed_value(SECRET, "_streamlit_user", json.dumps(user | claims))
    return HTTPConnection({"type": "websocket", "headers": [(b"cookie", b"_streamlit_user=" + cookie)]})


@pytest.mark.parametrize(
    ("secrets", "complaint"),
    [
        (AUTH.encode("utf-8-sig"), "byte-order mark"),
        (AUTH.encode("utf-16"), "not UTF-8"),
        (f"# Café\n{AUTH}".encode("cp1252"), "not UTF-8"),
        (AUTH.replace('"a"', "“a”"), "not valid TOML.*line 4"),
        ("[auth]\n", r"no \[auth\] section"),
        ('auth = "on"', r"no \[auth\] section"),
        (AUTH.replace("[auth]", "[Auth]"), r"no \[auth\] section"),
        (AUTH.replace("[auth]", "[login]"), "login.cookie_secret"),
        (AUTH.replace("[auth]", ""), "has cookie_secret"),
        (AUTH + f'SHOPFRONT_USERS = "{PLANNER}"', "no effect"),
        (f'SHOPFRONT_USERS = ["{PLANNER}"]\n' + AUTH, "no effect"),
        ('shopfront_password = "two shifts"', "no effect"),
        (AUTH + 'assume_email_verified = "false"', "true or false"),
    ],
)
def test_secrets_that_would_not_take_effect_stop_the_launch(set_up, secrets, complaint):
    with pytest.raises(SignInError, match=complaint):
        set_up(secrets)


def test_secrets_that_cannot_be_opened_stop_the_launch(set_up, tmp_path):
    with pytest.raises(SignInError, match=r"Take \.txt off"):
        set_up(AUTH, "secrets.toml.txt")
    (tmp_path / "secrets.toml").mkdir()
    with pytest.raises(SignInError, match="cannot be read"):
        set_up()


@pytest.mark.parametrize(
    ("secrets", "variables", "complaint"),
    [
        (None, {"SHOPFRONT_PASSWORD": "  "}, "only spaces"),
        (None, {"SHOPFRONT_USERS": PLANNER}, "no provider"),
        (AUTH, {"SHOPFRONT_USERS": " , "}, "lists nobody"),
    ],
)
def test_variables_that_would_not_take_effect_stop_the_launch(set_up, secrets, variables, complaint):
    with pytest.raises(SignInError, match=complaint):
        set_up(secrets, **variables)


def test_no_secrets_or_another_apps_mean_no_sign_in(set_up):
    assert set_up() is None
    assert set_up('[connections.sheets]\nclient_id = "a"\n[service]\nauth = "token"') is None


def test_the_password_and_the_users_may_stand_in_the_secrets(set_up):
    assert isinstance(set_up('SHOPFRONT_PASSWORD = "two shifts"'), PasswordSignIn)
    sign_in = set_up(f'SHOPFRONT_USERS = "{PLANNER}"\n{AUTH}')
    assert sign_in.admits(visitor(email_verified=True))
    assert not sign_in.admits(visitor(email_verified=True, email="visitor@shop.example"))


@pytest.mark.parametrize("assumed", ["true", "false"])
def test_a_listed_address_counts_only_if_it_is_verified(set_up, assumed):
    sign_in = set_up(f"{AUTH}assume_email_verified = {assumed}", SHOPFRONT_USERS=PLANNER)
    claims = [True, "true", "True", False, "false", "False", "", 0, "no", []]
    assert [each for each in claims if sign_in.admits(visitor(email_verified=each))] == claims[:3]
    assert sign_in.admits(visitor()) == (assumed == "true")


def test_a_missing_claim_is_excused_only_for_the_provider_that_the_owner_named(set_up):
    secrets = f"{SHARED}[auth.works]\n{CLIENT}assume_email_verified = true\n[auth.public]\n{CLIENT}"
    sign_in = set_up(secrets, SHOPFRONT_USERS=PLANNER)
    assert [sign_in.admits(visitor(provider=name)) for name in ("works", "public")] == [True, False]
    assert not set_up(AUTH).admits(visitor())


def test_signing_out_ends_that_session_alone_and_for_good(set_up):
    sign_in = set_up(AUTH)
    sign_in.end_session(visitor(nonce="scenario"))
    for server in (sign_in, set_up(AUTH)):
        assert [server.admits(visitor(nonce=nonce)) for nonce in ("scenario", "tablet")] == [False, True]


def test_secrets_that_break_while_it_runs_let_nobody_in(set_up, tmp_path):
    sign_in = set_up(AUTH)
    assert sign_in.admits(visitor())
    (tmp_path / "secrets.toml").write_text("[auth")
    secrets_singleton._reset()
    assert not sign_in.admits(visitor())
