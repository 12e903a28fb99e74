"""Payments: money that arrived."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import NotRequired, Required, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource


class Payment(TypedDict):
    id: str
    transid: str
    alias: str
    app_id: str
    entity_id: str
    name: str
    memo: str
    amount: Decimal
    merchant_amount: Decimal
    fee: Decimal
    excess: Decimal
    refunded: Decimal
    charged_back: Decimal
    currency: str
    exception: str | None
    channel: str | None
    phone: str | None
    reference: str | None
    payment_request_id: str | None
    invoice_id: str | None
    transfer_id: str | None
    is_manual: bool
    webhook_id: int
    external_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime
    is_reversed: bool
    paid_on: date | None
    source_payment_id: str | None
    applied: Decimal


class PaymentFilter(ListFilter, total=False):
    entity_id: str
    alias: str
    transid: str
    phone: str
    exception: str
    has_excess: bool
    include_applied: bool


class NewManualPayment(Post):
    """Give `alias` or `invoice_id`."""

    alias: NotRequired[str]
    invoice_id: NotRequired[str]
    amount: Amount
    method: str
    reference: NotRequired[str]
    metadata: NotRequired[Metadata]
    paid_on: NotRequired[date]


class NewTestPayment(Post, total=False):
    alias: Required[str]
    amount: Amount
    transid: str
    phone: str


class ExcessApplication(Post, total=False):
    alias: str
    invoice_id: str
    amount: Amount


class PaymentMove(Post, total=False):
    alias: str
    invoice_id: str
    reason: Required[str]


class Reversal(Post):
    reason: str


class Payments(Resource):
    def list(self, **filters: Unpack[PaymentFilter]) -> Iterator[Payment]:
        return self._http.each("payments/", Payment, filters)

    def export(self, *, format: str = "csv", **filters: Unpack[PaymentFilter]) -> bytes:
        return self._http.send("GET", "payments/export/", {**filters, "format": format})

    def get(self, payment_id: str) -> Payment:
        return self._http.call("GET", f"payments/{segment(payment_id)}/", Payment, "payment")

    def accept_excess(self, payment_id: str, **fields: Unpack[Post]) -> Payment:
        return self._http.call("POST", f"payments/{segment(payment_id)}/accept-excess/", Payment, "payment", fields)

    def create_manual(self, **fields: Unpack[NewManualPayment]) -> Payment:
        return self._http.call("POST", "payments/manual/", Payment, "payment", fields)

    def apply_excess(self, payment_id: str, **fields: Unpack[ExcessApplication]) -> Payment:
        return self._http.call("POST", f"payments/{segment(payment_id)}/apply-excess/", Payment, "payment", fields)

    def move(self, payment_id: str, **fields: Unpack[PaymentMove]) -> Payment:
        return self._http.call("POST", f"payments/{segment(payment_id)}/move/", Payment, "payment", fields)

    def reverse(self, payment_id: str, **fields: Unpack[Reversal]) -> Payment:
        return self._http.call("POST", f"payments/{segment(payment_id)}/reverse/", Payment, "payment", fields)


class TestPayments(Resource):
    def create(self, **fields: Unpack[NewTestPayment]) -> Payment:
        return self._http.call("POST", "test/payments/", Payment, "payment", fields)
