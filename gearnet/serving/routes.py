"""What the page can request."""

import json
from contextlib import aclosing, suppress
from pathlib import Path
from typing import TypeVar

from aiohttp import web
from pydantic import BaseModel, ValidationError

from gearnet import limits
from gearnet.errors import InputError
from gearnet.serving import guard
from gearnet.serving.question import Question
from gearnet.serving.train_file import EditedFile, Start
from gearnet.serving.workers import Workers

M = TypeVar("M", bound=BaseModel)

_STATIC = Path(__file__).parent / "static"
_REPORTING = Path(__file__).parents[1] / "reporting"
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_REQUEST_BYTES = 2 * limits.FILE_BYTES + 100_000  # JSON doubles each quote and line end


class _Saving(BaseModel):
    text: str
    revision: str


def application(start: Start, workers: Workers, port: int, token: str) -> web.Application:
    app = web.Application(middlewares=[guard.gate(port, token)], client_max_size=_REQUEST_BYTES)
    app.on_response_prepare.append(guard.add_headers)
    routes = _Routes(start, workers)
    app.router.add_get("/", routes.static, name="page")
    app.router.add_get("/static/{name}", routes.static, name="static")
    app.router.add_get("/api/start", routes.start)
    app.router.add_get("/api/file", routes.read)
    app.router.add_put("/api/file", routes.save)
    app.router.add_post("/api/ask", routes.ask)
    app.router.add_post("/api/cancel/{id}", routes.cancel)
    return app


class _Routes:
    def __init__(self, start: Start, workers: Workers) -> None:
        self._start = start
        self._workers = workers
        shared_with_the_report = [_REPORTING / "page.css", _REPORTING / "live.js"]
        self._static = {path.name: path for path in [*_STATIC.iterdir(), *shared_with_the_report]}

    async def static(self, request: web.Request) -> web.Response:
        path = self._static.get(request.match_info.get("name", "index.html"))
        if path is None or path.suffix not in _TYPES:
            raise web.HTTPNotFound
        return web.Response(text=path.read_text("utf-8"), content_type=_TYPES[path.suffix])

    async def start(self, request: web.Request) -> web.Response:
        name, file, text, encoding = self._start
        reply = {"name": name, "text": text, "encoding": encoding, "path": None, "disk": None}
        if file is None:
            return web.json_response(reply)
        return web.json_response(reply | {"path": str(file.path), "disk": file.read()._asdict()})

    def _file(self) -> EditedFile:
        if self._start.file is None:
            raise web.HTTPNotFound(text="The server was not started on a file.")
        return self._start.file

    async def read(self, request: web.Request) -> web.Response:
        """The file, or null if it is still at the revision that the page knows."""
        disk = self._file().read()
        is_known = disk.revision == request.query.get("known")
        return web.json_response(None if is_known else disk._asdict())

    async def save(self, request: web.Request) -> web.Response:
        saving = await _body(request, _Saving)
        file = self._file()
        try:
            saved = file.save(saving.text, saving.revision)
        except InputError as error:
            return web.json_response({"saved": False, "error": str(error)})
        return web.json_response({"saved": saved, "disk": file.read()._asdict()})

    async def ask(self, request: web.Request) -> web.StreamResponse:
        """One line of JSON for each part of the answer, as soon as it is ready."""
        question = await _body(request, Question)
        response = web.StreamResponse(headers={"Content-Type": "application/x-ndjson"})
        with suppress(ConnectionError):  # the page has dropped the question
            await response.prepare(request)
            async with aclosing(self._workers.ask(question)) as lines:
                async for line in lines:
                    await response.write(line)
        return response

    async def cancel(self, request: web.Request) -> web.Response:
        self._workers.cancel(request.match_info["id"])
        return web.json_response(None)


async def _body(request: web.Request, form: type[M]) -> M:
    try:
        return form.model_validate(json.loads(await request.read()))
    except web.HTTPRequestEntityTooLarge:
        message = f"The text is larger than the limit of {limits.FILE_BYTES // 10**6} MB."
        raise web.HTTPRequestEntityTooLarge(_REQUEST_BYTES, 0, text=message) from None
    except (ValidationError, ValueError, RecursionError):
        raise web.HTTPBadRequest(text="This is not a request of the workbench's page.") from None
