"""Checks that a webhook came from Finova."""

import hashlib
import hmac
import json
import re
import time
from collections.abc import Callable, Iterable
from typing import Any

from .errors import WebhookVerificationError

__all__ = ["SIGNATURE_HEADER", "TOLERANCE_SECONDS", "WebhookVerificationError", "WebhookVerifier"]

SIGNATURE_HEADER = "X-Webhook-Signature"
TOLERANCE_SECONDS = 300
_MAX_HEADER_PARTS = 20


class WebhookVerifier:
    """Takes one `whsec_...` secret, or a list of them while you change over."""

    def __init__(self, secret: str | Iterable[str], *, clock: Callable[[], float] = time.time) -> None:
        secrets = [secret] if isinstance(secret, str) else list(secret or ())
        # Anyone can sign with an empty secret, which is what an unset variable tends to give.
        if not secrets or not all(isinstance(each, str) and each.strip() for each in secrets):
            raise ValueError("Give at least one webhook secret, as text that is not empty.")
        self._keys = [each.strip().encode() for each in secrets]
        self._clock = clock

    def verify(self, raw_body: bytes | bytearray | memoryview | str, signature_header: str | None) -> dict[str, Any]:
        """Gives the event as it was sent, or raises WebhookVerificationError."""
        if not isinstance(raw_body, (bytes, bytearray, memoryview, str)):
            raise TypeError(
                f"Pass the raw body as bytes, not a parsed {type(raw_body).__name__}: JSON that is written again has other bytes. "
                "It is request.body in Django, request.get_data() in Flask and await request.body() in FastAPI."
            )
        body = raw_body.encode(errors="surrogatepass") if isinstance(raw_body, str) else bytes(raw_body)
        timestamp, signatures = _parse(signature_header)

        expected = [hmac.new(key, f"{timestamp}.".encode() + body, hashlib.sha256).hexdigest() for key in self._keys]
        if not any(hmac.compare_digest(ours, given) for ours in expected for given in signatures if given.isascii()):
            raise WebhookVerificationError("signature_mismatch", "No signature matches. Check the secret, and that the body is raw.")

        age = int(self._clock()) - int(timestamp)
        if age > TOLERANCE_SECONDS:
            raise WebhookVerificationError("timestamp_too_old", f"The timestamp is {age} seconds old: a replay, or a fast clock here.")
        if age < -TOLERANCE_SECONDS:
            raise WebhookVerificationError("timestamp_in_future", f"The timestamp is {-age} seconds ahead. Check the clock here.")

        try:
            event = json.loads(body)
        except ValueError:
            event = None
        if not isinstance(event, dict):
            raise WebhookVerificationError("invalid_body", "The signature is right, but the body is not a JSON object.")
        return event


def _parse(header: str | None) -> tuple[str, list[str]]:
    parts = [part.strip().partition("=") for part in (header or "").split(",", _MAX_HEADER_PARTS - 1)]
    timestamps = [value for name, equals, value in parts if name == "t" and equals]
    signatures = [value for name, equals, value in parts if name == "v1" and equals]
    if len(timestamps) != 1 or not re.fullmatch("[0-9]{1,12}", timestamps[0]) or not signatures:
        raise WebhookVerificationError("malformed_header", f"The {SIGNATURE_HEADER} header is missing, or is not t=<seconds>,v1=<hex>.")
    return timestamps[0], signatures
