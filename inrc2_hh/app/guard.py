"""Lets in only the planner's own requests, and gives every answer the page's security headers."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_BYTES = 5_000_000
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_NO_TOKEN = "Open the full address that `inrc2-hh open` printed. It is new at every start."


class Guard:
    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app = app
        self._token = token
        self._hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}
        # A browser sends a cookie to every port, so two servers need two names.
        self._cookie = f"inrc2-hh-{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        request = HTTPConnection(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if refusal is None and self._is_token(request.query_params.get("token")):
                    cookie = f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        refusal = self._refusal(request)
        if refusal is None:
            body = await _body(request, receive)
            if body is not None:
                await self._app(scope, _replaying(body, receive), send_with_headers)
                return
            refusal = 413, f"The request is larger than {MOST_BYTES // 10**6} MB."
        status, cause = refusal
        await JSONResponse({"error": cause}, status)(scope, receive, send_with_headers)

    def _refusal(self, request: HTTPConnection) -> tuple[int, str] | None:
        headers = request.headers
        host = headers.get("host")
        if host not in self._hosts:
            return 403, "The request is for another host."
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403, "The request comes from another site."
        bearer = headers.get("authorization", "").removeprefix("Bearer ")
        if self._is_token(request.query_params.get("token")) or self._is_token(bearer):
            return None
        if not self._is_token(request.cookies.get(self._cookie)):
            return 401, _NO_TOKEN
        # A page on another port of this computer gets the cookie sent along too.
        if headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
            return 403, "The request comes from another site."
        return None

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self._token.encode())


async def _body(request: HTTPConnection, receive: Receive) -> bytes | None:
    """None if it is too large, whatever length it claims."""
    claimed = request.headers.get("content-length", "")
    if claimed.isdecimal() and int(claimed) > MOST_BYTES:
        return None
    body = bytearray()
    while len(body) <= MOST_BYTES:
        message = await receive()
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    return bytes(body) if len(body) <= MOST_BYTES else None


def _replaying(body: bytes, receive: Receive) -> Receive:
    waiting: list[Message] = [{"type": "http.request", "body": body}]

    async def again() -> Message:
        return waiting.pop() if waiting else await receive()

    return again
