"""Apps: one callback URL and one signing secret each."""

from collections.abc import Iterator
from datetime import datetime
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Metadata, Post, Resource


class App(TypedDict):
    app_id: str
    name: str
    callback_url: str
    test_callback_url: str | None
    is_live: bool
    metadata: Metadata
    created_at: datetime
    callback_corrections: bool
    secret_needs_rotation: bool


class AppWithSecret(TypedDict):
    app: App
    webhook_secret: str
    test_webhook_secret: NotRequired[str]


class UpdatedApp(TypedDict):
    app: App
    test_webhook_secret: NotRequired[str]


class NewApp(Post):
    app_id: str
    name: str
    callback_url: str
    test_callback_url: NotRequired[str]
    metadata: NotRequired[Metadata]
    callback_corrections: NotRequired[bool]


class AppChanges(TypedDict, total=False):
    name: str
    callback_url: str
    test_callback_url: str | None
    metadata: Metadata | None
    callback_corrections: bool


class SecretRotation(Post, total=False):
    overlap_hours: int


class Apps(Resource):
    def create(self, **fields: Unpack[NewApp]) -> AppWithSecret:
        return self._http.call("POST", "apps/", AppWithSecret, fields=fields)

    def list(self, **filters: Unpack[ListFilter]) -> Iterator[App]:
        return self._http.each("apps/", App, filters)

    def get(self, app_id: str) -> App:
        return self._http.call("GET", f"apps/{segment(app_id)}/", App, "app")

    def update(self, app_id: str, **fields: Unpack[AppChanges]) -> UpdatedApp:
        return self._http.call("PATCH", f"apps/{segment(app_id)}/", UpdatedApp, fields=fields)

    def rotate_webhook_secret(self, app_id: str, **fields: Unpack[SecretRotation]) -> AppWithSecret:
        return self._http.call("POST", f"apps/{segment(app_id)}/rotate-webhook-secret/", AppWithSecret, fields=fields)
