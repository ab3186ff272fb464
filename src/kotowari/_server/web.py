"""The JSON API, and the page that uses it."""

import json
import os
import socket
from base64 import b64encode
from dataclasses import asdict
from functools import cache
from hashlib import sha256
from importlib.resources import files
from ipaddress import ip_address
from threading import Semaphore
from typing import Annotated, Any

import kotowari
from kotowari._adapt.discovery import discover_in
from kotowari._analyzer import Analyzer, components_of, load
from kotowari._convert.results import candidate_fields
from kotowari._doc.doc import Doc
from kotowari._doc.picture import draw_svg
from kotowari._doc.token_cache import UNCACHED
from kotowari._errors import KotowariError, UsageError, needs_extra
from kotowari._formats.json_record import json_record
from kotowari._formats.user_dictionary import write_csv
from kotowari._progress import Progress
from kotowari._registry import bundled_models
from kotowari._text.batches import batched
from kotowari._text.decoding import NamedBytes, read_batches
from kotowari._text.romanization import RomajiStyle

with needs_extra("serve"):
    import uvicorn
    from fastapi import FastAPI, Query, Request
    from fastapi.concurrency import run_in_threadpool
    from fastapi.exceptions import RequestValidationError
    from fastapi.responses import HTMLResponse, JSONResponse, Response

    from kotowari._server import schemas
    from kotowari._server.guard import Guard

_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": schemas.Refusal, "description": description}
    for status, description in ((400, "Cannot be done"), (413, "Too large"), (422, "Malformed"))
}
_FILE_BODY = {
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
}


def _page() -> HTMLResponse:
    """One document. Its policy lets no script run but its own, whatever text it shows."""
    html, style, script = (
        files(__package__).joinpath(f"page.{kind}").read_text("utf-8")
        for kind in ("html", "css", "js")
    )
    allowed = [
        f"'sha256-{b64encode(sha256(x.encode()).digest()).decode()}'" for x in (style, script)
    ]
    policy = "default-src 'none'; connect-src 'self'; img-src data:; style-src {}; script-src {}"
    document = html.replace("/* style */", style).replace("/* script */", script)
    return HTMLResponse(document, headers={"Content-Security-Policy": policy.format(*allowed)})


def _refuse(_: Request, error: Exception) -> JSONResponse:
    if not isinstance(error, RequestValidationError):
        return JSONResponse({"detail": str(error)}, 400)
    first = error.errors()[0]
    place = ".".join(ascii(part).strip("'")[:40] for part in first["loc"][1:]) or "the body"
    status = 413 if first["type"] == "string_too_long" else 422
    return JSONResponse({"detail": f"{place}: {first['msg']}"}, status)


def _sentences(doc: Doc, request: schemas.TextRequest) -> list[dict[str, Any]]:
    style = RomajiStyle(request.kunrei, request.macrons)
    return [
        {**json.loads(json_record(sentence, style, UNCACHED)), "start": sentence.start}
        for sentence in doc.sentences
    ]


def create_app(analyzer: Analyzer, loopback: str | None) -> FastAPI:
    # The usual documentation pages are left out: they load scripts from another site.
    app = FastAPI(
        title="Kotowari",
        version=kotowari.__version__,
        docs_url=None,
        redoc_url=None,
        responses=_REFUSALS,
    )
    app.add_middleware(Guard, loopback=loopback)
    app.add_exception_handler(KotowariError, _refuse)
    app.add_exception_handler(RequestValidationError, _refuse)
    app.get("/", include_in_schema=False)(_page)
    discovering = Semaphore(2)  # each may take a gigabyte

    def new_words(batches: Any, min_count: int) -> dict[str, Any]:
        with discovering:
            words = discover_in(components_of(analyzer), batches, min_count, Progress())
        return {"words": [*map(asdict, words)]}

    served = os.path.basename(components_of(analyzer).reference)
    names = list(dict.fromkeys([served, *bundled_models()]))
    load_bundled = cache(load)

    def chosen(request: schemas.TextRequest) -> Analyzer:
        if request.model in (None, served):
            return analyzer
        if request.model not in names:  # so that a request never names a file
            raise UsageError(f"model: choose from {', '.join(names)}")
        return load_bundled(request.model)

    @app.get("/api/models", response_model=schemas.Models)
    def models() -> Any:
        """What analyze and parse can use. Only the first has the user's dictionaries."""
        return {"models": names}

    @app.post("/api/analyze", response_model=schemas.Analysis, response_model_exclude_unset=True)
    def analyze(request: schemas.TextRequest) -> Any:
        """Words, tags, lemmas, readings, furigana, pronunciations and romaji."""
        return {"sentences": _sentences(chosen(request)(request.text), request)}

    @app.post("/api/parse", response_model=schemas.Analysis, response_model_exclude_unset=True)
    def parse(request: schemas.ParseRequest) -> Any:
        """The same with a tree and the named entities of each sentence."""
        doc = chosen(request).parse(request.text)
        return {
            "sentences": _sentences(doc, request),
            **({"svg": draw_svg(doc.sentences)} if request.svg else {}),
        }

    @app.post("/api/convert", response_model=schemas.Conversion, response_model_exclude_unset=True)
    def convert(request: schemas.ConvertRequest) -> Any:
        """Kana to Japanese text, the best first."""
        candidates = analyzer.convert(
            request.text,
            request.n,
            romaji=request.romaji,
            before=request.before,
            fixed={(span.start, span.end): span.text for span in request.fixed},
        )
        if (
            request.alternatives
            and sum(len(c.segments) for c in candidates) > schemas.MAX_KANA_CHARS
        ):
            raise UsageError("too many segments to list alternatives for; ask for fewer candidates")
        return candidate_fields(candidates, request.alternatives)

    @app.post("/api/discover", response_model=schemas.Discovery)
    def discover(request: schemas.DiscoverRequest) -> Any:
        """The words that the model lacks, the most important first."""
        return new_words(batched(request.text.splitlines()), request.min_count)

    @app.post(
        "/api/discover/file",
        response_model=schemas.Discovery,
        openapi_extra={"requestBody": _FILE_BODY},
    )
    async def discover_file(
        request: Request, min_count: Annotated[int, Query(ge=1)] = 2, encoding: str | None = None
    ) -> Any:
        """The same for a file, in any encoding and compression that the command line reads."""
        source = NamedBytes("the file", await request.body())
        batches = read_batches(source, encoding, max_chars=schemas.MAX_DISCOVER_CHARS)
        return await run_in_threadpool(new_words, _limited(batches), min_count)

    @app.post("/api/dictionary", response_class=Response)
    def dictionary(request: schemas.DictionaryRequest) -> Response:
        """A user dictionary of these words, as CSV for a spreadsheet."""
        rows = [("word", "tag", "reading"), *((w.word, w.tag, w.reading) for w in request.words)]
        return Response(write_csv(rows), media_type="text/csv")

    return app


def _limited(batches: Any) -> Any:
    size = 0
    for batch in batches:
        size += sum(map(len, batch)) + len(batch)
        if size > schemas.MAX_DISCOVER_CHARS:
            limit = f"{schemas.MAX_DISCOVER_CHARS:,} characters"
            raise UsageError(f"the file has over {limit}; use `kotowari discover` for it")
        yield batch


def serve_web(analyzer: Analyzer, listener: socket.socket) -> None:
    address = listener.getsockname()[0]
    app = create_app(analyzer, address if ip_address(address).is_loopback else None)
    uvicorn.Server(uvicorn.Config(app, log_level="error", access_log=False)).run([listener])
