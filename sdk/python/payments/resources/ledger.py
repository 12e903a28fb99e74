"""An entity's book: balances, entries and the reserve."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource


class CurrencyBalance(TypedDict):
    available: Decimal
    reserved: Decimal
    in_transit: Decimal
    excess: Decimal
    transferring: Decimal
    paid_out: Decimal
    currency: str
    livemode: bool


class Balance(CurrencyBalance):
    entity_id: str


class Posting(TypedDict):
    account: str
    amount: Decimal
    currency: str


class LedgerEntry(TypedDict):
    sequence: int
    kind: str
    reference: str
    description: str
    amount: Decimal
    balance: Decimal
    currency: str
    postings: list[Posting]
    livemode: bool
    created_at: datetime


class ReserveHold(TypedDict):
    amount: Decimal
    release_on: date


class Reserve(TypedDict):
    entity_id: str
    balance: Decimal
    currency: str
    holds: list[ReserveHold]
    livemode: bool


class Chargeback(TypedDict):
    id: str
    entity_id: str
    amount: Decimal
    from_reserve: Decimal
    from_available: Decimal
    currency: str
    reason: str
    transid: str | None
    payment_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime
    from_excess: Decimal
    is_reversed: bool


class LedgerFilter(ListFilter):
    entity_id: str


class LedgerExport(ListFilter):
    entity_id: str
    format: NotRequired[str]


class NewChargeback(Post):
    entity_id: str
    amount: Amount
    reason: str
    transid: NotRequired[str]
    metadata: NotRequired[Metadata]
    reopen: NotRequired[bool]


class ChargebackFilter(ListFilter, total=False):
    entity_id: str


class Accounts(Resource):
    """The balances of all entities together, by currency."""

    def list(self) -> Iterator[CurrencyBalance]:
        return self._http.each("accounts/", CurrencyBalance, {})

    def get(self, currency: str) -> CurrencyBalance:
        return self._http.call("GET", f"accounts/{segment(currency)}/", CurrencyBalance, "account")


class Balances(Resource):
    def get(self, entity_id: str) -> Balance:
        return self._http.call("GET", f"balances/?entity_id={segment(entity_id)}", Balance, "balance")


class Ledger(Resource):
    def list(self, **filters: Unpack[LedgerFilter]) -> Iterator[LedgerEntry]:
        return self._http.each("ledger/", LedgerEntry, filters)

    def export(self, **filters: Unpack[LedgerExport]) -> bytes:
        return self._http.send("GET", "ledger/export/", filters)


class Reserves(Resource):
    def get_balance(self, entity_id: str) -> Reserve:
        return self._http.call("GET", f"reserves/balance/?entity_id={segment(entity_id)}", Reserve, "reserve")

    def create_chargeback(self, **fields: Unpack[NewChargeback]) -> Chargeback:
        return self._http.call("POST", "reserves/chargeback/", Chargeback, "chargeback", fields)

    def list_chargebacks(self, **filters: Unpack[ChargebackFilter]) -> Iterator[Chargeback]:
        return self._http.each("chargebacks/", Chargeback, filters)
