"""The whole application, and serving it on a socket that is listening already."""

import gc
import mimetypes
import os
import socket
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from inrc2_hh import InputError
from inrc2_hh.app.folder import Folder
from inrc2_hh.app.guard import Guard
from inrc2_hh.app.refusals import Conflict, Missing
from inrc2_hh.app.routes import PREFIX, routes

_STATIC = Path(__file__).with_name("static")
_FAULTS_SHOWN = 3
_SECONDS_TO_LEAVE = 10


def application(folder: Folder, token: str, port: int) -> ASGIApp:
    app = FastAPI(
        title="inrc2-hh",
        summary="Plan a ward's roster, check it, and find stand-ins.",
        version="1",
        openapi_url=f"{PREFIX}/openapi.json",
        # FastAPI's own pages load their scripts from the network.
        docs_url=None,
        redoc_url=None,
    )
    # This only describes the token. The guard checks it.
    bearer = HTTPBearer(auto_error=False, description="The token in the printed address.")
    app.include_router(routes(folder), dependencies=[Depends(bearer)])
    # Windows may have another type on record, and a browser then refuses the modules.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/", StaticFiles(directory=_STATIC, html=True))
    for kind in (InputError, Missing, Conflict, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _refusal)
    return Guard(app, token, port)


def serve(listening: socket.socket, folder: Folder, token: str) -> None:
    """Until the process is interrupted. No request is logged, as addresses hold names."""
    config = uvicorn.Config(
        application(folder, token, listening.getsockname()[1]),
        lifespan="off",
        ws="none",
        access_log=False,
        log_level="warning",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=_SECONDS_TO_LEAVE,
    )
    gc.freeze()  # A collection that went through all that is imported would hold up an edit.
    uvicorn.Server(config).run([listening])


def _refusal(_: Request, error: Exception) -> JSONResponse:
    status, cause = _in_words(error)
    return JSONResponse({"error": cause.encode(errors="replace").decode()}, status)


def _in_words(error: Exception) -> tuple[int, str]:
    if isinstance(error, InputError):
        name = os.path.basename(error.file or "")
        return 400, f"{name}: {error.cause}" if name else error.cause
    if isinstance(error, Missing):
        return 404, str(error)
    if isinstance(error, Conflict):
        return 409, str(error)
    if isinstance(error, RequestValidationError):
        return 422, "; ".join(map(_fault_in_words, error.errors()[:_FAULTS_SHOWN]))
    if isinstance(error, HTTPException):
        return error.status_code, error.detail
    return 500, f"This is a fault in inrc2-hh, so please report it: {type(error).__name__}: {error}"


def _fault_in_words(fault: dict[str, Any]) -> str:
    return f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}"
