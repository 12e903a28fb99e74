"""Who changed what."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, NotRequired, TypedDict, Unpack

from . import ListFilter, Resource


class ActivityRecord(TypedDict):
    id: str
    actor: str
    action: str
    object: str
    entity_id: str | None
    changes: dict[str, Any]
    request_id: str | None
    created_at: datetime


class ActivityFilter(ListFilter):
    entity_id: NotRequired[str]
    actor: NotRequired[str]


class Activity(Resource):
    def list(self, **filters: Unpack[ActivityFilter]) -> Iterator[ActivityRecord]:
        return self._http.each("activity/", ActivityRecord, filters)
