"""Imports: a Lipa Number for each row of a CSV or xlsx file."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Required, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Post, Resource


class RowError(TypedDict):
    row: int
    column: str | None
    reason: str
    name: str | None
    sheet: str | None


class ColumnUse(TypedDict):
    heading: str
    used_as: str | None
    samples: list[str]


class SheetUse(TypedDict):
    name: str
    is_used: bool
    row_count: int
    reason: str | None


class NearMiss(TypedDict):
    alias: str
    name: str
    memo: str
    merchant_amount: Decimal


class Import(TypedDict):
    id: str
    status: str
    app_id: str
    entity_id: str
    row_count: int
    issued_count: int
    existing_count: int
    error_count: int
    total: Decimal
    currency: str
    errors: list[RowError]
    error: str | None
    send_sms: bool
    sms_failed_count: int
    livemode: bool
    created_at: datetime
    updated_count: int
    columns: list[ColumnUse]
    sheets: list[SheetUse]
    skipped_rows: list[RowError]
    warnings: list[RowError]


class ImportRow(TypedDict):
    row: int
    name: str
    memo: str
    merchant_amount: Decimal
    phone: str | None
    external_id: str | None
    expires_at: datetime | None
    sheet: str | None
    due_on: date | None
    action: str
    alias: str | None
    changes: list[str]
    near_miss: NearMiss | None


class ImportPreview(TypedDict):
    row_count: int
    error_count: int
    total: Decimal
    currency: str
    rows: list[ImportRow]
    errors: list[RowError]
    warnings: list[RowError]
    updated_count: int
    columns: list[ColumnUse]
    sheets: list[SheetUse]
    skipped_rows: list[RowError]
    issued_count: int
    existing_count: int


class NewImport(Post, total=False):
    app_id: Required[str]
    entity_id: Required[str]
    send_sms: bool
    language: str
    date_order: str
    encoding: str
    name_column: list[str] | str
    memo_column: str
    amount_column: list[str] | str
    phone_column: str
    id_column: str
    memo: str
    sheet: list[str] | str
    keep_columns: bool
    payer_accounts: bool
    on_existing: str
    link: list[str]


class ImportFilter(ListFilter, total=False):
    entity_id: str


class Imports(Resource):
    def create(self, file: bytes, **options: Unpack[NewImport]) -> Import:
        """The numbers are issued in the background."""
        return self._http.call("POST", "imports/", Import, "import", options, file)

    def preview(self, file: bytes, **options: Unpack[NewImport]) -> ImportPreview:
        """A dry run, which creates nothing."""
        return self._http.call("POST", "imports/", ImportPreview, "import", {**options, "dry_run": True}, file)

    def list(self, **filters: Unpack[ImportFilter]) -> Iterator[Import]:
        return self._http.each("imports/", Import, filters)

    def get(self, import_id: str) -> Import:
        return self._http.call("GET", f"imports/{segment(import_id)}/", Import, "import")

    def get_result_csv(self, import_id: str) -> bytes:
        return self._http.send("GET", f"imports/{segment(import_id)}/result.csv", {})

    def get_result_xlsx(self, import_id: str) -> bytes:
        return self._http.send("GET", f"imports/{segment(import_id)}/result.xlsx", {})
