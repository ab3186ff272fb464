"""Turns away requests before the API sees them."""

from typing import Any

from fastapi.responses import JSONResponse

MAX_BODY_BYTES = 2 << 20
MAX_UPLOAD_BYTES = 32 << 20
_UPLOAD_PATHS = ("/api/discover", "/api/dictionary")
_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "[::1]")


class Guard:
    """Limits the size of bodies. On loopback it also refuses other sites' pages, which could
    otherwise reach it through the user's browser.
    """

    def __init__(self, app: Any, loopback: str | None) -> None:
        self._app = app
        self._names = (loopback, *_LOOPBACK_NAMES) if loopback else ()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)  # type: ignore[no-any-return]
        headers = {
            name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]
        }
        if self._is_foreign(headers):
            refusal = {
                "detail": "this server answers only its own page and programs on this machine"
            }
            return await JSONResponse(refusal, 403)(scope, receive, send)
        limit = MAX_UPLOAD_BYTES if scope["path"].startswith(_UPLOAD_PATHS) else MAX_BODY_BYTES
        stated = headers.get("content-length", "")
        size = int(stated) if stated.isdecimal() else 0
        body = bytearray()
        while size <= limit:
            message = await receive()
            body += message.get("body", b"")
            size = max(size, len(body))
            if not message.get("more_body"):
                break
        if size > limit:
            refusal = {"detail": f"the request is over {limit >> 20} MiB; send it in parts"}
            return await JSONResponse(refusal, 413)(scope, receive, send)
        waiting = [{"type": "http.request", "body": bytes(body)}]

        async def replay() -> Any:
            return waiting.pop() if waiting else await receive()

        return await self._app(scope, replay, send)  # type: ignore[no-any-return]

    def _is_foreign(self, headers: dict[str, str]) -> bool:
        host = headers.get("host", "localhost")
        name = host if host.endswith("]") else host.rpartition(":")[0] or host
        is_own_page = headers.get("origin", f"//{host}").endswith(f"//{host}")
        return bool(self._names) and (name.lower() not in self._names or not is_own_page)
