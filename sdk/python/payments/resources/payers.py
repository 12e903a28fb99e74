"""Who owes what: payer accounts, receivables and reminders."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Post, Resource


class PayerAccount(TypedDict):
    id: str
    alias: str
    qr: str
    app_id: str
    entity_id: str
    customer_id: str
    amount_due: Decimal
    credit: Decimal
    currency: str
    url: str
    livemode: bool
    created_at: datetime


class PayerLine(TypedDict):
    kind: str
    description: str
    amount: Decimal
    balance: Decimal
    currency: str
    alias: str | None
    invoice_id: str | None
    payment_id: str | None
    transid: str | None
    created_at: datetime


class NewPayerAccount(Post):
    app_id: str
    entity_id: str
    customer_id: str


class PayerAccountFilter(ListFilter):
    entity_id: NotRequired[str]
    customer_id: NotRequired[str]


class Ageing(TypedDict):
    not_due: Decimal
    days_1_30: Decimal
    days_31_60: Decimal
    days_61_90: Decimal
    over_90: Decimal


class ReceivableGroup(TypedDict):
    key: str | None
    amount_due: Decimal
    bill_count: int


class ReceivablesReport(TypedDict):
    entity_id: str
    amount_due: Decimal
    bill_count: int
    currency: str
    ageing: Ageing
    groups: list[ReceivableGroup]
    livemode: bool


class ReceivablesQuery(TypedDict):
    entity_id: str
    group_by: NotRequired[str]


class Unreached(TypedDict):
    name: str
    alias: str
    phone: str | None
    reason: str
    detail: str | None


class Reminder(TypedDict):
    id: str | None
    status: str
    entity_id: str
    phone_count: int
    sent_count: int
    amount_due: Decimal
    currency: str
    not_reached_count: int
    not_reached: list[Unreached]
    livemode: bool
    created_at: datetime


class NewReminder(Post):
    entity_id: str
    overdue_only: NotRequired[bool]
    import_id: NotRequired[str]
    group_by: NotRequired[str]
    group: NotRequired[str]
    language: NotRequired[str]
    dry_run: NotRequired[bool]


class PayerAccounts(Resource):
    def create(self, **fields: Unpack[NewPayerAccount]) -> PayerAccount:
        return self._http.call("POST", "payer-accounts/", PayerAccount, "payer_account", fields=fields)

    def list(self, **filters: Unpack[PayerAccountFilter]) -> Iterator[PayerAccount]:
        return self._http.each("payer-accounts/", PayerAccount, filters)

    def get(self, payer_account_id: str) -> PayerAccount:
        return self._http.call("GET", f"payer-accounts/{segment(payer_account_id)}/", PayerAccount, "payer_account")

    def list_statement(self, payer_account_id: str) -> Iterator[PayerLine]:
        return self._http.each(f"payer-accounts/{segment(payer_account_id)}/statement/", PayerLine, {})


class Receivables(Resource):
    def get(self, **query: Unpack[ReceivablesQuery]) -> ReceivablesReport:
        return self._http.call("GET", "receivables/", ReceivablesReport, "receivables", fields=query)


class Reminders(Resource):
    def create(self, **fields: Unpack[NewReminder]) -> Reminder:
        return self._http.call("POST", "reminders/", Reminder, "reminder", fields=fields)

    def get(self, reminder_id: str) -> Reminder:
        return self._http.call("GET", f"reminders/{segment(reminder_id)}/", Reminder, "reminder")
