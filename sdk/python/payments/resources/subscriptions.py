"""Subscriptions: an invoice every week, month, term or year."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Required, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Metadata, Post, Resource
from .customers import Contact
from .invoices import InvoiceContent, InvoiceItem, NewInvoiceItem


class Subscription(TypedDict):
    id: str
    status: str
    app_id: str
    entity_id: str
    customer: Contact
    customer_id: str | None
    items: list[InvoiceItem]
    prices_include_tax: bool
    total: Decimal
    currency: str
    interval: str
    starts_on: date
    days_until_due: int
    channel: str
    language: str
    note: str | None
    paid_through: date | None
    next_invoice_on: date | None
    latest_invoice_id: str | None
    canceled_at: datetime | None
    external_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime
    interval_count: int
    ends_on: date | None


class NewSubscription(InvoiceContent, total=False):
    interval: Required[str]
    starts_on: date
    days_until_due: int
    channel: str
    interval_count: int
    ends_on: date


class SubscriptionFilter(ListFilter, total=False):
    entity_id: str
    status: str
    external_id: str


class SubscriptionChanges(TypedDict, total=False):
    items: list[NewInvoiceItem]
    ends_on: date | None


class Subscriptions(Resource):
    def create(self, **fields: Unpack[NewSubscription]) -> Subscription:
        return self._http.call("POST", "subscriptions/", Subscription, "subscription", fields)

    def list(self, **filters: Unpack[SubscriptionFilter]) -> Iterator[Subscription]:
        return self._http.each("subscriptions/", Subscription, filters)

    def get(self, subscription_id: str) -> Subscription:
        return self._http.call("GET", f"subscriptions/{segment(subscription_id)}/", Subscription, "subscription")

    def cancel(self, subscription_id: str, **fields: Unpack[Post]) -> Subscription:
        return self._http.call("POST", f"subscriptions/{segment(subscription_id)}/cancel/", Subscription, "subscription", fields)

    def update(self, subscription_id: str, **fields: Unpack[SubscriptionChanges]) -> Subscription:
        return self._http.call("PATCH", f"subscriptions/{segment(subscription_id)}/", Subscription, "subscription", fields)
