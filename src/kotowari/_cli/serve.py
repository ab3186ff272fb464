"""`kotowari serve`."""

import socket
from collections.abc import Sequence

import click

from kotowari._analyzer import load
from kotowari._cli import options
from kotowari._cli.console import complain
from kotowari._errors import KotowariError

_WEB_PORT = 8000
_SKK_PORT = 1178


@click.command()
@options.model
@options.user_dict
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help=f"0 picks a free one.  [default: {_WEB_PORT}, or {_SKK_PORT} with --skk]",
)
@click.option("--skk", is_flag=True, help="Be an SKK dictionary server instead.")
@click.option(
    "--encoding",
    type=click.Choice(["euc-jp", "utf-8"], case_sensitive=False),
    default="euc-jp",
    show_default=True,
    help="That of SKK clients.",
)
def serve(
    model: str, user_dict: Sequence[str], host: str, port: int | None, skk: bool, encoding: str
) -> None:
    """Serve a web page and a JSON API, or an input method."""
    analyzer = load(model, user_dict=user_dict)
    if skk:
        from kotowari._server.skk import SkkDictionary, serve_skk

        dictionary = SkkDictionary(analyzer)
        serve_skk(
            dictionary, _listening(host, _SKK_PORT if port is None else port, "skk"), encoding
        )
    else:
        from kotowari._server.web import serve_web

        serve_web(analyzer, _listening(host, _WEB_PORT if port is None else port, "http"))


def _listening(host: str, port: int, scheme: str) -> socket.socket:
    is_v6 = ":" in host
    try:
        family = socket.AF_INET6 if is_v6 else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=512)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise KotowariError(f"cannot listen on {host} port {port}: {cause}") from None
    complain(f"serving {scheme}://{f'[{host}]' if is_v6 else host}:{listener.getsockname()[1]}/")
    return listener
