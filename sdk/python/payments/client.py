"""The client. A new resource is a module in `resources` and a line here."""

from ._transport import Transport
from .resources import (
    activity, api_keys, apps, customers, entities, fiscal, imports, invoices, ledger, payers, payment_requests, payments, payouts,
    statements, status, subscriptions, till_aliases, transfers, webhook_endpoints, webhooks,
)


class FinovaClient:
    """Safe to share between threads. `timeout` is in seconds, for each wait on the network."""

    def __init__(self, api_key: str, base_url: str, *, timeout: float = 30, max_retries: int = 4) -> None:
        http = Transport(api_key, base_url, timeout, max_retries)
        self.accounts = ledger.Accounts(http)
        self.activity = activity.Activity(http)
        self.api_keys = api_keys.ApiKeys(http)
        self.apps = apps.Apps(http)
        self.balances = ledger.Balances(http)
        self.currency_pairs = transfers.CurrencyPairs(http)
        self.customers = customers.Customers(http)
        self.entities = entities.Entities(http)
        self.fiscal_devices = fiscal.FiscalDevices(http)
        self.fiscal_receipts = fiscal.FiscalReceipts(http)
        self.imports = imports.Imports(http)
        self.invoices = invoices.Invoices(http)
        self.ledger = ledger.Ledger(http)
        self.payer_accounts = payers.PayerAccounts(http)
        self.payment_requests = payment_requests.PaymentRequests(http)
        self.payments = payments.Payments(http)
        self.receivables = payers.Receivables(http)
        self.recipients = transfers.Recipients(http)
        self.refunds = payouts.Refunds(http)
        self.reminders = payers.Reminders(http)
        self.reserves = ledger.Reserves(http)
        self.settlements = payouts.Settlements(http)
        self.statements = statements.Statements(http)
        self.status = status.Status(http)
        self.subscriptions = subscriptions.Subscriptions(http)
        self.test_payments = payments.TestPayments(http)
        self.till_aliases = till_aliases.TillAliases(http)
        self.transfers = transfers.Transfers(http)
        self.webhook_endpoints = webhook_endpoints.WebhookEndpoints(http)
        self.webhook_events = webhook_endpoints.WebhookEvents(http)
        self.webhooks = webhooks.Webhooks(http)
