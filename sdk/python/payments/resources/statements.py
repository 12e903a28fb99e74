"""Statements: what Finova owed an entity, and why that changed."""

from datetime import date
from decimal import Decimal
from typing import NotRequired, TypedDict, Unpack

from . import Resource


class OtherItem(TypedDict):
    kind: str
    amount: Decimal


# "from" is a keyword, so it cannot be named in a class.
_Days = TypedDict("_Days", {"from": date, "to": date})


class Statement(_Days):
    entity_id: str
    opening: Decimal
    collected: Decimal
    fees: Decimal
    refunds: Decimal
    chargebacks: Decimal
    transfers: Decimal
    paid_out: Decimal
    other: Decimal
    closing: Decimal
    currency: str
    other_items: list[OtherItem]
    own_cash: Decimal
    livemode: bool


class StatementQuery(TypedDict):
    entity_id: str
    from_: NotRequired[date]
    to: NotRequired[date]
    currency: NotRequired[str]


class Statements(Resource):
    def get(self, **query: Unpack[StatementQuery]) -> Statement:
        return self._http.call("GET", "statements/", Statement, "statement", query)

    def export(self, *, format: str = "csv", **query: Unpack[StatementQuery]) -> bytes:
        return self._http.send("GET", "statements/export/", {**query, "format": format})
