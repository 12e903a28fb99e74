"""The client and webhook verifier for Finova Payments."""

from .client import FinovaClient
from .errors import ApiConnectionError, ApiError, FinovaError, WebhookVerificationError
from .verify import WebhookVerifier

__all__ = ["ApiConnectionError", "ApiError", "FinovaClient", "FinovaError", "WebhookVerificationError", "WebhookVerifier"]
