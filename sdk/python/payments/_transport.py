"""HTTP for every resource: the key, idempotency, retries and pages."""

import json
import random
import time
import uuid
from collections.abc import Iterator, Mapping
from email.message import Message
from email.utils import parsedate_to_datetime
from http.client import HTTPException
from typing import Any, TypeVar, cast
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPErrorProcessor, Request, build_opener

from ._wire import decode, to_text
from .errors import ApiConnectionError, ApiError

T = TypeVar("T")
Fields = Mapping[str, object]

_MAX_BACKOFF_SECONDS = 8.0
_MAX_RETRY_AFTER_SECONDS = 60


class _EveryStatus(HTTPErrorProcessor):
    """Hands back every reply as it is. Following a redirect would carry the key to another host."""

    def http_response(self, request: Any, response: Any) -> Any:
        return response

    https_response = http_response


class Transport:
    def __init__(self, api_key: str, base_url: str, timeout: float, max_retries: int) -> None:
        if not api_key or not api_key.strip().isprintable():
            raise ValueError("Give an API key: sk_test_... or sk_live_...")
        if urlsplit(base_url).scheme not in ("http", "https"):
            raise ValueError("base_url must begin with https://, or with http:// for the local runner.")
        if max_retries < 0:
            raise ValueError("max_retries must not be negative.")
        self._api_key = api_key.strip()
        self._root = base_url.rstrip("/") + "/v1/"
        self._timeout = timeout
        self._max_retries = max_retries
        self._opener = build_opener(_EveryStatus)

    def call(
        self, method: str, path: str, shape: type[T], name: str | None = None, fields: Fields | None = None, file: bytes | None = None
    ) -> T:
        """Gives the object under `name`, or the whole reply. With a file as the body, the fields go in the query."""
        reply = json.loads(self.send(method, path, fields or {}, expects_json=True, file=file))
        return cast(T, decode(shape, reply[name] if name else reply))

    def each(self, path: str, shape: type[T], filters: Fields) -> Iterator[T]:
        """Fetches a page only when it is reached. A page before the last may be empty."""
        query: dict[str, object] = {"limit": 100, **filters}
        while True:
            page = json.loads(self.send("GET", path, query, expects_json=True))
            yield from (decode(shape, item) for item in page["data"])
            if page["next_cursor"] is None:
                return
            query["cursor"] = page["next_cursor"]

    def send(self, method: str, path: str, fields: Fields, expects_json: bool = False, file: bytes | None = None) -> bytes:
        fields = dict(fields)
        given_key = fields.pop("idempotency_key", None)
        key = str(given_key or uuid.uuid4()) if method == "POST" else None
        request = self._request(method, path, fields, key, file)
        for attempt in range(self._max_retries):
            wait = min(0.5 * 2 ** min(attempt, 10), _MAX_BACKOFF_SECONDS) * random.uniform(0.5, 1)
            try:
                return self._attempt(request, key, expects_json)
            except ApiConnectionError:
                pass
            except ApiError as error:
                if (error.status != 429 and error.status < 500) or (error.retry_after or 0) > _MAX_RETRY_AFTER_SECONDS:
                    raise
                wait = max(wait, error.retry_after or 0)
            time.sleep(wait)
        return self._attempt(request, key, expects_json)

    def _request(self, method: str, path: str, fields: Fields, key: str | None, file: bytes | None) -> Request:
        headers = {"Authorization": f"Bearer {self._api_key}", "User-Agent": "finova-payments-python"}
        if key:
            # http.client writes a header as Latin-1, and Finova reads it as UTF-8.
            headers["Idempotency-Key"] = key.encode().decode("latin-1")
        if file is not None:
            headers["Content-Type"] = "application/octet-stream"
        elif method in ("POST", "PATCH"):
            body = json.dumps(fields, default=to_text, allow_nan=False).encode()
            return Request(self._root + path, body, {**headers, "Content-Type": "application/json"}, method=method)
        lists = {name.rstrip("_"): value if isinstance(value, list) else [value] for name, value in fields.items() if value is not None}
        query = urlencode([(name, to_text(value)) for name, values in lists.items() for value in values])
        return Request(self._root + path + (query and f"?{query}"), file, headers, method=method)

    def _attempt(self, request: Request, key: str | None, expects_json: bool) -> bytes:
        try:
            with self._opener.open(request, timeout=self._timeout) as response:
                body: bytes = response.read()
        except (OSError, HTTPException) as cause:
            lost = ApiConnectionError("connection_failed", f"No reply from {self._root}: {cause}")
            lost.idempotency_key = key
            raise lost from cause
        if response.status // 100 == 2 and (not expects_json or _object_in(body)):
            return body
        raise _refusal(response.status, response.headers, _object_in(body), key)


def _object_in(body: bytes) -> dict[str, Any]:
    try:
        parsed = json.loads(body)
    except ValueError:
        return {}
    return parsed if isinstance(parsed, dict) else {}


def _refusal(status: int, headers: Message, body: dict[str, Any], key: str | None) -> ApiError:
    error = ApiError(str(body.get("code", "unexpected_response")), str(body.get("error", "The reply is not Finova's. Check base_url.")))
    error.status = status
    error.request_id = body.get("request_id") or headers.get("X-Request-Id")
    error.fields = body.get("fields") or {}
    error.body = body
    error.retry_after = _seconds(headers.get("Retry-After", "").strip())
    error.idempotency_key = key
    return error


def _seconds(retry_after: str) -> float | None:
    try:
        return float(retry_after) if retry_after.isdigit() else max(0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    except (ValueError, OverflowError):
        return None
