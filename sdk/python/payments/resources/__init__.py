"""One module for each part of the API: the shapes that it takes and gives, then its routes."""

from datetime import date
from decimal import Decimal
from typing import Any, TypedDict

from .._transport import Transport

# Never a float, which cannot hold most amounts exactly.
Amount = Decimal | int | str
Metadata = dict[str, Any]


class Post(TypedDict, total=False):
    """What every POST takes. The default key covers the client's own retries; pass yours to cover your own too."""

    idempotency_key: str


class ListFilter(TypedDict, total=False):
    """What every list takes. The days are inclusive, in East Africa Time."""

    from_: date
    to: date


class Resource:
    def __init__(self, http: Transport) -> None:
        self._http = http
