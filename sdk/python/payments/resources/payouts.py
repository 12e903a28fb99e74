"""Money that leaves: settlements and refunds."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource
from .ledger import LedgerEntry


class Destination(TypedDict):
    settlement_method: str
    msisdn: NotRequired[str | None]
    mobile_provider: NotRequired[str | None]
    bank_name: NotRequired[str | None]
    bank_account_number: NotRequired[str | None]
    bank_account_name: NotRequired[str | None]
    bank_branch: NotRequired[str | None]
    bank_swift: NotRequired[str | None]


class PayoutAttempt(TypedDict):
    reference: str
    status: str
    sends: int
    destination: Destination | None
    provider_reference: str | None
    reason: str | None
    sent_at: datetime | None


class Settlement(TypedDict):
    id: str
    app_id: str
    entity_id: str
    status: str
    error: str | None
    amount: Decimal
    currency: str
    brought_forward: Decimal
    carried_forward: Decimal
    reserve_held: Decimal
    reserve_released: Decimal
    reference: str
    waiting_for: str | None
    is_frozen: bool
    attempts: list[PayoutAttempt]
    metadata: Metadata
    livemode: bool
    created_at: datetime


class Refund(TypedDict):
    id: str
    payment_id: str
    app_id: str
    entity_id: str
    status: str
    error: str | None
    amount: Decimal
    from_excess: Decimal
    currency: str
    reason: str
    reference: str
    waiting_for: str | None
    is_frozen: bool
    attempts: list[PayoutAttempt]
    metadata: Metadata
    livemode: bool
    created_at: datetime


class PayoutFilter(ListFilter, total=False):
    entity_id: str
    status: str


class NewSettlement(Post):
    entity_id: str
    metadata: NotRequired[Metadata]


class NewRefund(Post):
    payment_id: str
    reason: str
    amount: NotRequired[Amount]
    metadata: NotRequired[Metadata]
    reopen: NotRequired[bool]


class Settlements(Resource):
    def create(self, **fields: Unpack[NewSettlement]) -> Settlement:
        return self._http.call("POST", "settlements/", Settlement, "settlement", fields)

    def list(self, **filters: Unpack[PayoutFilter]) -> Iterator[Settlement]:
        return self._http.each("settlements/", Settlement, filters)

    def get(self, settlement_id: str) -> Settlement:
        return self._http.call("GET", f"settlements/{segment(settlement_id)}/", Settlement, "settlement")

    def list_lines(self, settlement_id: str, **filters: Unpack[ListFilter]) -> Iterator[LedgerEntry]:
        return self._http.each(f"settlements/{segment(settlement_id)}/lines/", LedgerEntry, filters)

    def export(self, *, format: str = "csv", **filters: Unpack[PayoutFilter]) -> bytes:
        return self._http.send("GET", "settlements/export/", {**filters, "format": format})

    def export_lines(self, settlement_id: str, *, format: str = "csv", totals: bool | None = None, **filters: Unpack[ListFilter]) -> bytes:
        query: dict[str, object] = {**filters, "format": format, "totals": totals}
        return self._http.send("GET", f"settlements/{segment(settlement_id)}/lines/export/", query)

    def retry_submission(self, settlement_id: str, **fields: Unpack[Post]) -> Settlement:
        return self._http.call("POST", f"settlements/{segment(settlement_id)}/retry-submission/", Settlement, "settlement", fields)

    def cancel(self, settlement_id: str, **fields: Unpack[Post]) -> Settlement:
        return self._http.call("POST", f"settlements/{segment(settlement_id)}/cancel/", Settlement, "settlement", fields)


class Refunds(Resource):
    def create(self, **fields: Unpack[NewRefund]) -> Refund:
        return self._http.call("POST", "refunds/", Refund, "refund", fields)

    def list(self, **filters: Unpack[PayoutFilter]) -> Iterator[Refund]:
        return self._http.each("refunds/", Refund, filters)

    def get(self, refund_id: str) -> Refund:
        return self._http.call("GET", f"refunds/{segment(refund_id)}/", Refund, "refund")

    def retry_submission(self, refund_id: str, **fields: Unpack[Post]) -> Refund:
        return self._http.call("POST", f"refunds/{segment(refund_id)}/retry-submission/", Refund, "refund", fields)

    def cancel(self, refund_id: str, **fields: Unpack[Post]) -> Refund:
        return self._http.call("POST", f"refunds/{segment(refund_id)}/cancel/", Refund, "refund", fields)
