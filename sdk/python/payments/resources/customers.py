"""Customers: who is billed, or sends a transfer."""

from collections.abc import Iterator
from datetime import datetime
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Metadata, Post, Resource


class Contact(TypedDict):
    name: str
    phone: str
    email: str | None
    tin: str | None


class CustomerDocument(TypedDict):
    kind: str
    file_name: str
    created_at: datetime


class Customer(Contact):
    id: str
    id_type: str | None
    id_number: str | None
    address: str | None
    kyc_status: str
    kyc_reason: str | None
    documents: list[CustomerDocument]
    external_id: str | None
    metadata: Metadata
    livemode: bool
    created_at: datetime


class NewContact(TypedDict):
    name: str
    phone: str
    email: NotRequired[str]
    tin: NotRequired[str]


class NewCustomer(NewContact, Post, total=False):
    id_type: str
    id_number: str
    address: str
    external_id: str
    metadata: Metadata


class CustomerChanges(TypedDict, total=False):
    name: str
    phone: str
    email: str | None
    tin: str | None
    id_type: str | None
    id_number: str | None
    address: str | None
    metadata: Metadata | None


class NewCustomerDocument(Post, total=False):
    kind: str
    file_name: str


class CustomerFilter(ListFilter, total=False):
    phone: str
    external_id: str
    name: str


class Customers(Resource):
    def create(self, **fields: Unpack[NewCustomer]) -> Customer:
        return self._http.call("POST", "customers/", Customer, "customer", fields)

    def list(self, **filters: Unpack[CustomerFilter]) -> Iterator[Customer]:
        return self._http.each("customers/", Customer, filters)

    def get(self, customer_id: str) -> Customer:
        return self._http.call("GET", f"customers/{segment(customer_id)}/", Customer, "customer")

    def update(self, customer_id: str, **fields: Unpack[CustomerChanges]) -> Customer:
        return self._http.call("PATCH", f"customers/{segment(customer_id)}/", Customer, "customer", fields)

    def upload_document(self, customer_id: str, file: bytes, **options: Unpack[NewCustomerDocument]) -> Customer:
        """Takes a PDF, JPEG, PNG or WebP file, for the review of a sender of transfers."""
        return self._http.call("POST", f"customers/{segment(customer_id)}/documents/", Customer, "customer", options, file)
