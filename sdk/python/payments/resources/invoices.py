"""Invoices: a bill with lines, tax, a number and a page to pay on."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Required, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource
from .customers import Contact, NewContact
from .fiscal import FiscalReceipt


class InvoiceItem(TypedDict):
    description: str
    quantity: Decimal
    unit_price: Decimal
    tax_code: str
    amount: Decimal


class TaxGroup(TypedDict):
    tax_code: str
    rate: Decimal
    net: Decimal
    tax: Decimal


class InvoiceMessage(TypedDict):
    kind: str
    channel: str
    to: str
    text: str
    status: str
    attempt_count: int
    error: str | None
    created_at: datetime


class Invoice(TypedDict):
    id: str
    status: str
    number: str | None
    alias: str | None
    short_url: str
    app_id: str
    entity_id: str
    customer: Contact
    customer_id: str | None
    subscription_id: str | None
    items: list[InvoiceItem]
    prices_include_tax: bool
    taxes: list[TaxGroup]
    subtotal: Decimal
    tax: Decimal
    total: Decimal
    fee: Decimal | None
    expected_total: Decimal | None
    amount_paid: Decimal | None
    amount_due: Decimal | None
    currency: str
    due_on: date | None
    is_overdue: bool
    language: str
    note: str | None
    void_reason: str | None
    fiscal_receipt: FiscalReceipt | None
    messages: list[InvoiceMessage]
    sent_at: datetime | None
    paid_at: datetime | None
    external_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime
    credited: Decimal
    amount_returned: Decimal | None
    fee_bearer: str | None
    period_start: date | None
    period_end: date | None


class NewInvoiceItem(TypedDict):
    description: str
    quantity: Amount
    unit_price: Amount
    tax_code: str


class InvoiceContent(Post, total=False):
    """What an invoice and a subscription both take. Give `customer` or `customer_id`."""

    app_id: Required[str]
    entity_id: Required[str]
    items: Required[list[NewInvoiceItem]]
    customer: NewContact
    customer_id: str
    prices_include_tax: bool
    language: str
    note: str
    external_id: str
    metadata: Metadata
    fee_bearer: str


class NewInvoice(InvoiceContent, total=False):
    due_on: date


class InvoiceChanges(TypedDict, total=False):
    items: list[NewInvoiceItem]
    customer: NewContact
    customer_id: str | None
    prices_include_tax: bool
    due_on: date | None
    language: str
    note: str | None
    metadata: Metadata | None
    fee_bearer: str | None


class InvoiceSending(Post):
    channel: str


class InvoiceVoiding(Post):
    reason: str


class InvoiceFilter(ListFilter, total=False):
    entity_id: str
    status: str
    is_overdue: bool
    customer_id: str
    subscription_id: str
    external_id: str


class InvoiceDeferral(Post, total=False):
    due_on: Required[date]
    reason: str


class CreditNote(TypedDict):
    id: str
    number: str
    invoice_id: str
    amount: Decimal
    taxes: list[TaxGroup]
    currency: str
    reason: str
    livemode: bool
    created_at: datetime


class NewCreditNote(Post, total=False):
    amount: Amount
    tax_code: str
    reason: Required[str]


class Invoices(Resource):
    def create(self, **fields: Unpack[NewInvoice]) -> Invoice:
        return self._http.call("POST", "invoices/", Invoice, "invoice", fields)

    def list(self, **filters: Unpack[InvoiceFilter]) -> Iterator[Invoice]:
        return self._http.each("invoices/", Invoice, filters)

    def export(self, *, format: str = "csv", **filters: Unpack[InvoiceFilter]) -> bytes:
        return self._http.send("GET", "invoices/export/", {**filters, "format": format})

    def get(self, invoice_id: str) -> Invoice:
        return self._http.call("GET", f"invoices/{segment(invoice_id)}/", Invoice, "invoice")

    def update(self, invoice_id: str, **fields: Unpack[InvoiceChanges]) -> Invoice:
        return self._http.call("PATCH", f"invoices/{segment(invoice_id)}/", Invoice, "invoice", fields)

    def send(self, invoice_id: str, **fields: Unpack[InvoiceSending]) -> Invoice:
        return self._http.call("POST", f"invoices/{segment(invoice_id)}/send/", Invoice, "invoice", fields)

    def void(self, invoice_id: str, **fields: Unpack[InvoiceVoiding]) -> Invoice:
        return self._http.call("POST", f"invoices/{segment(invoice_id)}/void/", Invoice, "invoice", fields)

    def defer(self, invoice_id: str, **fields: Unpack[InvoiceDeferral]) -> Invoice:
        return self._http.call("POST", f"invoices/{segment(invoice_id)}/defer/", Invoice, "invoice", fields)

    def create_credit_note(self, invoice_id: str, **fields: Unpack[NewCreditNote]) -> CreditNote:
        return self._http.call("POST", f"invoices/{segment(invoice_id)}/credit-notes/", CreditNote, "credit_note", fields)

    def list_credit_notes(self, invoice_id: str, **filters: Unpack[ListFilter]) -> Iterator[CreditNote]:
        return self._http.each(f"invoices/{segment(invoice_id)}/credit-notes/", CreditNote, filters)
