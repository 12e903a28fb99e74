"""URLs that subscribe to events, and the events that there are."""

from collections.abc import Iterator
from datetime import datetime
from typing import NotRequired, TypedDict, Unpack

from .._wire import segment
from . import ListFilter, Metadata, Post, Resource
from .apps import SecretRotation


class WebhookEndpoint(TypedDict):
    id: str
    app_id: str
    url: str
    events: list[str]
    status: str
    failing_since: datetime | None
    metadata: Metadata
    livemode: bool
    created_at: datetime


class WebhookEndpointWithSecret(TypedDict):
    webhook_endpoint: WebhookEndpoint
    webhook_secret: str


class WebhookEventType(TypedDict):
    name: str
    description: str


class NewWebhookEndpoint(Post):
    app_id: str
    url: str
    events: list[str]
    metadata: NotRequired[Metadata]


class WebhookEndpointChanges(TypedDict, total=False):
    url: str
    events: list[str]
    status: str
    metadata: Metadata | None


class WebhookEndpointFilter(ListFilter, total=False):
    app_id: str


class WebhookEndpoints(Resource):
    def create(self, **fields: Unpack[NewWebhookEndpoint]) -> WebhookEndpointWithSecret:
        return self._http.call("POST", "webhook-endpoints/", WebhookEndpointWithSecret, fields=fields)

    def list(self, **filters: Unpack[WebhookEndpointFilter]) -> Iterator[WebhookEndpoint]:
        return self._http.each("webhook-endpoints/", WebhookEndpoint, filters)

    def get(self, endpoint_id: str) -> WebhookEndpoint:
        return self._http.call("GET", f"webhook-endpoints/{segment(endpoint_id)}/", WebhookEndpoint, "webhook_endpoint")

    def update(self, endpoint_id: str, **fields: Unpack[WebhookEndpointChanges]) -> WebhookEndpoint:
        return self._http.call("PATCH", f"webhook-endpoints/{segment(endpoint_id)}/", WebhookEndpoint, "webhook_endpoint", fields)

    def delete(self, endpoint_id: str) -> WebhookEndpoint:
        return self._http.call("DELETE", f"webhook-endpoints/{segment(endpoint_id)}/", WebhookEndpoint, "webhook_endpoint")

    def rotate_webhook_secret(self, endpoint_id: str, **fields: Unpack[SecretRotation]) -> WebhookEndpointWithSecret:
        return self._http.call(
            "POST", f"webhook-endpoints/{segment(endpoint_id)}/rotate-webhook-secret/", WebhookEndpointWithSecret, fields=fields
        )


class WebhookEvents(Resource):
    def list(self) -> Iterator[WebhookEventType]:
        return self._http.each("webhook-events/", WebhookEventType, {})
