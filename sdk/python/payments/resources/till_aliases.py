"""Lipa Numbers, which the API calls till aliases."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource


class TillAlias(TypedDict):
    alias: str
    app_id: str
    entity_id: str
    name: str
    memo: str
    expected_total: Decimal
    currency: str
    is_active: bool
    merchant_amount: Decimal
    fee: Decimal
    fee_waived: Decimal
    amount_paid: Decimal
    amount_due: Decimal
    status: str
    qr: str
    expires_at: datetime | None
    external_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime
    amount_returned: Decimal | None
    fee_bearer: str
    phone: str | None
    due_on: date | None
    days_overdue: int
    customer_id: str | None


class NewTillAlias(Post):
    app_id: str
    entity_id: str
    name: str
    memo: str
    merchant_amount: Amount
    currency: str
    expires_at: NotRequired[datetime]
    external_id: NotRequired[str]
    metadata: NotRequired[Metadata]
    fee_bearer: NotRequired[str]
    phone: NotRequired[str]
    due_on: NotRequired[date]
    customer_id: NotRequired[str]


class TillAliasFilter(ListFilter, total=False):
    app_id: str
    entity_id: str
    status: str
    external_id: str


class TillAliasChanges(TypedDict, total=False):
    merchant_amount: Amount
    name: str
    memo: str
    expires_at: datetime | None
    metadata: Metadata | None
    reason: str
    phone: str | None
    due_on: date | None
    customer_id: str | None


class TillAliases(Resource):
    def create(self, **fields: Unpack[NewTillAlias]) -> TillAlias:
        return self._http.call("POST", "till-aliases/", TillAlias, "till_alias", fields)

    def list(self, **filters: Unpack[TillAliasFilter]) -> Iterator[TillAlias]:
        return self._http.each("till-aliases/", TillAlias, filters)

    def export(self, *, format: str = "csv", **filters: Unpack[TillAliasFilter]) -> bytes:
        return self._http.send("GET", "till-aliases/export/", {**filters, "format": format})

    def get(self, alias: str) -> TillAlias:
        return self._http.call("GET", f"till-aliases/{segment(alias)}/", TillAlias, "till_alias")

    def deactivate(self, alias: str, **fields: Unpack[Post]) -> TillAlias:
        return self._http.call("POST", f"till-aliases/{segment(alias)}/deactivate/", TillAlias, "till_alias", fields)

    def get_qr_png(self, alias: str) -> bytes:
        return self._http.send("GET", f"till-aliases/{segment(alias)}/qr.png", {})

    def get_qr_svg(self, alias: str) -> bytes:
        return self._http.send("GET", f"till-aliases/{segment(alias)}/qr.svg", {})

    def update(self, alias: str, **fields: Unpack[TillAliasChanges]) -> TillAlias:
        return self._http.call("PATCH", f"till-aliases/{segment(alias)}/", TillAlias, "till_alias", fields)

    def reactivate(self, alias: str, **fields: Unpack[Post]) -> TillAlias:
        return self._http.call("POST", f"till-aliases/{segment(alias)}/reactivate/", TillAlias, "till_alias", fields)
