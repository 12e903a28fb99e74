"""Entities: who gets paid."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Required, TypedDict, Unpack

from .._wire import segment
from . import Amount, ListFilter, Metadata, Post, Resource


class Entity(TypedDict):
    entity_id: str
    app_id: str
    name: str
    legal_name: str | None
    tin: str | None
    address: str | None
    settlement_method: str
    msisdn: str | None
    mobile_provider: str | None
    bank_name: str | None
    bank_account_number: str | None
    bank_account_name: str | None
    bank_branch: str | None
    bank_swift: str | None
    payout_schedule: str
    payout_min_amount: Decimal
    payout_currency: str
    fee_percent: Decimal
    fee_fixed: Decimal
    fee_bearer: str
    reserve_percent: Decimal
    reserve_days: int
    kyc_status: str
    kyc_reason: str | None
    metadata: Metadata
    created_at: datetime
    cooling_off_until: datetime | None


class NewEntity(Post, total=False):
    entity_id: Required[str]
    name: Required[str]
    settlement_method: Required[str]
    msisdn: str
    mobile_provider: str
    bank_name: str
    bank_account_number: str
    bank_account_name: str
    bank_branch: str
    bank_swift: str
    legal_name: str
    tin: str
    address: str
    payout_schedule: str
    payout_min_amount: Amount
    payout_currency: str
    fee_percent: Amount
    fee_fixed: Amount
    fee_bearer: str
    reserve_percent: Amount
    reserve_days: int
    metadata: Metadata


class EntityChanges(TypedDict, total=False):
    name: str
    settlement_method: str
    msisdn: str | None
    mobile_provider: str | None
    bank_name: str | None
    bank_account_number: str | None
    bank_account_name: str | None
    bank_branch: str | None
    bank_swift: str | None
    legal_name: str | None
    tin: str | None
    address: str | None
    payout_schedule: str
    payout_min_amount: Amount
    payout_currency: str
    fee_percent: Amount | None
    fee_fixed: Amount | None
    fee_bearer: str
    reserve_percent: Amount | None
    reserve_days: int | None
    metadata: Metadata | None


class Entities(Resource):
    def create(self, app_id: str, **fields: Unpack[NewEntity]) -> Entity:
        return self._http.call("POST", f"apps/{segment(app_id)}/entities/", Entity, "entity", fields)

    def list(self, app_id: str, **filters: Unpack[ListFilter]) -> Iterator[Entity]:
        return self._http.each(f"apps/{segment(app_id)}/entities/", Entity, filters)

    def get(self, app_id: str, entity_id: str) -> Entity:
        return self._http.call("GET", f"apps/{segment(app_id)}/entities/{segment(entity_id)}/", Entity, "entity")

    def update(self, app_id: str, entity_id: str, **fields: Unpack[EntityChanges]) -> Entity:
        return self._http.call("PATCH", f"apps/{segment(app_id)}/entities/{segment(entity_id)}/", Entity, "entity", fields)
