"""Payments: money that arrived."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Required, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Post, Resource


class Payment(TypedDict):
    id: str
    transid: str
    alias: str
    app_id: str
    entity_id: str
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
    webhook_id: int
    livemode: bool
    created_at: datetime


class PaymentFilter(ListFilter, total=False):
    entity_id: str
    alias: str
    transid: str
    phone: str
    exception: str


class NewTestPayment(Post, total=False):
    alias: Required[str]
    amount: Amount
    transid: str
    phone: str


class Payments(Resource):
    def list(self, **filters: Unpack[PaymentFilter]) -> Iterator[Payment]:
        return self._http.each("payments/", Payment, filters)

    def get(self, payment_id: str) -> Payment:
        return self._http.call("GET", f"payments/{segment(payment_id)}/", Payment, "payment")

    def accept_excess(self, payment_id: str, **fields: Unpack[Post]) -> Payment:
        return self._http.call("POST", f"payments/{segment(payment_id)}/accept-excess/", Payment, "payment", fields)


class TestPayments(Resource):
    def create(self, **fields: Unpack[NewTestPayment]) -> Payment:
        return self._http.call("POST", "test/payments/", Payment, "payment", fields)
