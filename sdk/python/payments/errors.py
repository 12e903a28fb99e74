"""Everything that this package raises, apart from TypeError and ValueError for a wrong argument."""

from typing import Any


class FinovaError(Exception):
    """Match on `code`: it is stable, and the message is not."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.message} ({self.code})"


class WebhookVerificationError(FinovaError):
    """The delivery cannot be trusted. `code` names the check that failed."""


class ApiConnectionError(FinovaError):
    """No reply came, so the request may have taken effect. Send it again with `idempotency_key`."""

    idempotency_key: str | None = None


class ApiError(FinovaError):
    """Finova refused the request, or kept failing."""

    status: int
    request_id: str | None
    fields: dict[str, str]
    body: dict[str, Any]
    retry_after: float | None
    idempotency_key: str | None

    def __str__(self) -> str:
        return f"{self.message} ({self.status} {self.code}, request {self.request_id})"
