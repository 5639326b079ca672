"""The one page that a visitor sees before signing in."""

from html import escape

from starlette.responses import HTMLResponse

_STYLE = """
:root { color-scheme: light dark; font: 16px system-ui, sans-serif; }
body { display: grid; place-items: center; min-height: 90vh; margin: 0; }
main, form { display: grid; gap: 0.7rem; width: 20rem; }
h1, p { margin: 0; }
h1 { font-size: 1.6rem; margin-bottom: 0.5rem; }
input, button, a { font: inherit; padding: 0.55rem; border-radius: 6px; border: 1px solid #8a94a3; }
button, a { background: #0f766e; border: 0; color: white; cursor: pointer; text-align: center; }
a { text-decoration: none; }
p { color: light-dark(#c62828, #ff7b72); }
"""


def sign_in_page(controls: str, problem: str = "", status: int = 200) -> HTMLResponse:
    """`controls` is HTML, and `problem` is text."""
    alert = f'<p role="alert">{escape(problem)}</p>' if problem else ""
    # The page's referrer policy beats a proxy's no-referrer, under which the form would send Origin: null.
    return HTMLResponse(
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta name="referrer" content="same-origin">'
        f'<title>Sign in · Shopfront</title><link rel="icon" href="data:,"><style>{_STYLE}</style>'
        f"<main><h1>Sign in to Shopfront</h1>{alert}{controls}</main></html>",
        status,
        {"Cache-Control": "no-store"},
    )
