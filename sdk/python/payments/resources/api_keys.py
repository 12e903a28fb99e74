"""API keys."""

from collections.abc import Iterator
from datetime import datetime
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Metadata, Post, Resource


class ApiKey(TypedDict):
    id: str
    name: str
    env: str
    scopes: list[str]
    is_active: bool
    last_used_at: datetime | None
    revoked_at: datetime | None
    metadata: Metadata
    created_at: datetime
    entity_ids: list[str] | None
    expires_at: datetime | None
    created_by: str | None


class ApiKeyWithSecret(TypedDict):
    api_key: ApiKey
    key: str


class NewApiKey(Post):
    name: str
    env: str
    scopes: list[str]
    metadata: NotRequired[Metadata]
    entity_ids: NotRequired[list[str]]
    expires_at: NotRequired[datetime]


class ApiKeys(Resource):
    def create(self, **fields: Unpack[NewApiKey]) -> ApiKeyWithSecret:
        return self._http.call("POST", "api-keys/", ApiKeyWithSecret, fields=fields)

    def list(self, **filters: Unpack[ListFilter]) -> Iterator[ApiKey]:
        return self._http.each("api-keys/", ApiKey, filters)

    def revoke(self, api_key_id: str) -> ApiKey:
        return self._http.call("DELETE", f"api-keys/{segment(api_key_id)}/", ApiKey, "api_key")
