"""Asking a customer for money: a prompt on the phone, a card page or a one-off bank account."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Required, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource


class NextAction(TypedDict):
    """Only the fields of its type are set."""

    type: str
    url: str | None
    bank_name: str | None
    bank_account_number: str | None
    narration: str | None
    missing: list[str] | None


class PaymentRequest(TypedDict):
    id: str
    status: str
    reason: str | None
    error: str | None
    next_action: NextAction | None
    channel: str
    provider: str
    amount: Decimal
    currency: str
    alias: str
    invoice_id: str | None
    app_id: str
    entity_id: str
    phone: str | None
    email: str | None
    mobile_provider: str | None
    reference: str
    provider_reference: str | None
    payment_id: str | None
    webhook_url: str | None
    return_url: str | None
    expires_at: datetime
    external_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime


class NewPaymentRequest(Post, total=False):
    """Give `alias` or `invoice_id` for an existing bill, or `app_id`, `entity_id`, `merchant_amount` and `currency` for a new one."""

    channel: Required[str]
    provider: str
    alias: str
    invoice_id: str
    app_id: str
    entity_id: str
    merchant_amount: Amount
    currency: str
    name: str
    memo: str
    phone: str
    email: str
    mobile_provider: str
    webhook_url: str
    return_url: str
    expires_at: datetime
    external_id: str
    metadata: Metadata
    amount: Amount


class PaymentRequestChanges(TypedDict, total=False):
    phone: str
    email: str
    mobile_provider: str
    metadata: Metadata | None


class PaymentRequestFilter(ListFilter, total=False):
    entity_id: str
    alias: str
    status: str
    external_id: str


class PaymentRequests(Resource):
    def create(self, **fields: Unpack[NewPaymentRequest]) -> PaymentRequest:
        return self._http.call("POST", "payment-requests/", PaymentRequest, "payment_request", fields)

    def list(self, **filters: Unpack[PaymentRequestFilter]) -> Iterator[PaymentRequest]:
        return self._http.each("payment-requests/", PaymentRequest, filters)

    def get(self, request_id: str) -> PaymentRequest:
        return self._http.call("GET", f"payment-requests/{segment(request_id)}/", PaymentRequest, "payment_request")

    def update(self, request_id: str, **fields: Unpack[PaymentRequestChanges]) -> PaymentRequest:
        return self._http.call("PATCH", f"payment-requests/{segment(request_id)}/", PaymentRequest, "payment_request", fields)

    def cancel(self, request_id: str, **fields: Unpack[Post]) -> PaymentRequest:
        return self._http.call("POST", f"payment-requests/{segment(request_id)}/cancel/", PaymentRequest, "payment_request", fields)
