"""Makes one call for TransportContract, and prints how it ended."""

import sys
from datetime import UTC, datetime

from payments import ApiConnectionError, ApiError, FinovaClient

action, url, timeout = sys.argv[1:]
finova = FinovaClient("sk_test_1", url, timeout=float(timeout), max_retries=2)
try:
    if action == "list":
        print(*(event["name"] for event in finova.webhook_events.list()))
    else:
        print(finova.webhooks.recover(app_id="A", since=datetime.now(UTC))["count"])
except ApiError as error:
    print(error.status, error.code, error.request_id)
except ApiConnectionError as error:
    print(error.code)
