"""A stand-in OpenID Connect provider on loopback, which vouches for whoever `email` names."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        if address.path == "/authorize":
            query = dict(parse_qsl(address.query))
            server.nonce = query["nonce"]
            self.send_response(302)
            self.send_header(
                "Location", f"{query['redirect_uri']}?{urlencode({'code': 1, 'state': query['state']})}"
            )
            self.end_headers()
        elif address.path == "/keys":
            self._reply(keys=[server.key.as_dict(private=False)])
        else:
            self._reply(
                issuer=server.url,
                authorization_endpoint=f"{server.url}/authorize",
                token_endpoint=f"{server.url}/token",
                jwks_uri=f"{server.url}/keys",
            )

    def do_POST(self):
        server, now = self.server, int(time.time())
        self.rfile.read(int(self.headers["Content-Length"]))
        claims = {"iss": server.url, "aud": "shopfront", "sub": "1", "iat": now, "exp": now + 600}
        claims |= {"nonce": server.nonce, "email": server.email, "email_verified": True}
        token = jwt.encode({"alg": "RS256", "kid": "test"}, claims, server.key)
        self._reply(access_token="unused", token_type="Bearer", id_token=token)

    def _reply(self, **content):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())

    def log_message(self, *_):
        pass


@contextmanager
def identity_provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.key = RSAKey.generate_key(2048, {"kid": "test"})
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()
