"""Calls every route of the client against a runner, and checks each reply against its declared shape."""

import sys
import time
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime
from decimal import Decimal
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints, is_typeddict

from payments import ApiError, FinovaClient, _transport, _wire
from payments.resources.invoices import NewInvoiceItem
from payments.resources.transfers import NewRecipient

T = TypeVar("T")
url, key, hook = sys.argv[1:]
finova = FinovaClient(key, url)


def fits(shape: Any, value: Any) -> bool:
    if get_origin(shape) is UnionType:
        return any(fits(each, value) for each in get_args(shape))
    if get_origin(shape) is list:
        return value is not None and all(fits(get_args(shape)[0], item) for item in value)
    if is_typeddict(shape):
        fields = get_type_hints(shape).items()
        return value is not None and all(fits(of, value[name]) if name in value else name in shape.__optional_keys__ for name, of in fields)
    return isinstance(value, get_origin(shape) or shape)


def decode_and_check(shape: Any, value: Any) -> Any:
    decoded = _wire.decode(shape, value)
    assert fits(shape, decoded), f"{decoded} is not a {shape}"
    return decoded


def first(items: Callable[[], Iterator[T]]) -> T:
    """An account's lists may lag."""
    for _ in range(300):
        for item in items():
            return item
        time.sleep(0.2)
    raise AssertionError("The list stayed empty.")


def refusal(call: Callable[[], object]) -> ApiError:
    try:
        call()
    except ApiError as error:
        return error
    raise AssertionError("The call was not refused.")


setattr(_transport, "decode", decode_and_check)

assert finova.apps.create(app_id="SHOP", name="Shop", callback_url=hook, metadata={"amount": "7"})["app"]["metadata"] == {"amount": "7"}
assert finova.apps.update("SHOP", name="Duka", metadata=None)["app"]["metadata"] == {}
assert finova.apps.rotate_webhook_secret("SHOP", overlap_hours=0)["webhook_secret"].startswith("whsec_")
assert finova.apps.get("SHOP")["name"] == "Duka" and first(finova.apps.list)["app_id"] in ("SHOP", "SCHOOLFEES")
finova.entities.create(
    "SHOP", entity_id="TILL", name="Till", settlement_method="mobile_money", msisdn="0712111222", mobile_provider="MPESA"
)
assert finova.entities.update("SHOP", "TILL", reserve_percent=10, payout_schedule="manual")["reserve_percent"] == 10
assert finova.entities.get("SHOP", "TILL") == first(lambda: finova.entities.list("SHOP"))

made = finova.api_keys.create(name="Narrow", env="test", scopes=["apps:read"])
assert not finova.api_keys.revoke(made["api_key"]["id"])["is_active"] and first(finova.api_keys.list)["env"] == "test"

endpoint = finova.webhook_endpoints.create(app_id="SHOP", url=hook, events=["*"])["webhook_endpoint"]
assert finova.webhook_endpoints.get(endpoint["id"]) == first(lambda: finova.webhook_endpoints.list(app_id="SHOP")) == endpoint
assert finova.webhook_endpoints.update(endpoint["id"], events=["settlement.*"])["events"] == ["settlement.*"]
assert finova.webhook_endpoints.rotate_webhook_secret(endpoint["id"])["webhook_secret"].startswith("whsec_")
assert finova.webhook_endpoints.delete(endpoint["id"])["id"] == endpoint["id"]
assert "settlement.paid" in [event["name"] for event in finova.webhook_events.list()]


def issue(amount: Decimal, idempotency_key: str) -> str:
    return finova.till_aliases.create(
        app_id="SHOP", entity_id="TILL", name="Fees", memo="1", merchant_amount=amount, currency="TZS", idempotency_key=idempotency_key
    )["alias"]


alias = issue(Decimal("500000.0000"), "Ng’ombe 🎓")
assert issue(Decimal("5E+5"), "Ng’ombe 🎓") == alias
error = refusal(lambda: issue(Decimal(-1), "negative"))
assert (error.status, error.code, list(error.fields)) == (400, "invalid_request", ["merchant_amount"]) and error.request_id
assert finova.till_aliases.get_qr_png(alias).startswith(b"\x89PNG") and b"<svg" in finova.till_aliases.get_qr_svg(alias)
assert first(lambda: finova.till_aliases.list(entity_id="TILL", from_=date(2020, 1, 1)))["alias"] == alias
assert not list(finova.till_aliases.list(entity_id="TILL", to=date(2020, 1, 1)))
assert finova.till_aliases.deactivate(issue(Decimal(1000), "closed"))["status"] == "closed"

payment = finova.test_payments.create(alias=alias, amount=503500)
assert finova.payments.get(payment["id"])["excess"] == first(lambda: finova.payments.list(entity_id="TILL"))["excess"] == 1000
assert finova.payments.accept_excess(payment["id"])["id"] == payment["id"]
assert finova.balances.get("TILL")["available"] == Decimal("500995.00") and finova.till_aliases.get(alias)["status"] == "paid"
assert finova.webhooks.get(payment["webhook_id"])["payload"]["amount"] == "503500"
assert first(lambda: finova.webhooks.list(status="delivered", transid=payment["transid"]))["attempts"][0]["status_code"] == 200
assert finova.webhooks.resend(payment["webhook_id"])["webhook_id"] == payment["webhook_id"]
assert finova.webhooks.recover(app_id="SHOP", since=datetime.now(UTC))["count"] == 0

refund = finova.refunds.create(payment_id=payment["id"], amount="995", reason="Paid too much")["id"]
assert finova.refunds.get(refund)["amount"] == first(lambda: finova.refunds.list(entity_id="TILL", status="paid"))["amount"] == 995
settlement = finova.settlements.create(entity_id="TILL")["id"]
assert finova.settlements.get(settlement)["id"] == first(lambda: finova.settlements.list(entity_id="TILL", status="paid"))["id"]
assert 500000 in [line["amount"] for line in finova.settlements.list_lines(settlement)]
assert refusal(lambda: finova.settlements.cancel(settlement)).code == refusal(lambda: finova.refunds.cancel(refund)).code == "invalid_state"
assert refusal(lambda: finova.settlements.retry_submission(settlement)).code == "invalid_state"
assert refusal(lambda: finova.refunds.retry_submission(refund)).code == "invalid_state"
assert finova.reserves.get_balance("TILL")["holds"][0]["release_on"] > date.today()
assert finova.reserves.create_chargeback(entity_id="TILL", amount=100, reason="Disputed")["from_reserve"] == 100
assert list(finova.ledger.list(entity_id="TILL"))[-1]["amount"] == 500000
assert b"500000.00" in finova.ledger.export(entity_id="TILL", format="csv")

part_paid = issue(Decimal(500000), "cash")
cash = finova.payments.create_manual(alias=part_paid, amount=200000, method="cash", reference="RCT-42", metadata={"desk": "2"})
assert (cash["is_manual"], cash["payment_request_id"], cash["metadata"]) == (True, None, {"desk": "2"})
assert finova.till_aliases.get(part_paid)["fee_waived"] == 1000
asked = finova.payment_requests.create(channel="mobile_money", alias=part_paid)
assert asked["amount"] == 301500 and asked["next_action"] and asked["next_action"]["missing"] == ["phone"]
assert finova.payment_requests.update(asked["id"], phone="0712000001")["phone"] == "+255712000001"
paid = first(lambda: finova.payment_requests.list(alias=part_paid, status="succeeded"))
assert finova.payments.get(paid["payment_id"] or "")["payment_request_id"] == asked["id"]
transfer = finova.payment_requests.create(
    channel="bank_transfer", email="ada@example.com", app_id="SHOP", entity_id="TILL", merchant_amount=20000, currency="TZS"
)
assert transfer["next_action"] and transfer["next_action"]["bank_name"] == "Simulated Bank"
assert finova.payment_requests.cancel(transfer["id"])["status"] == finova.payment_requests.get(transfer["id"])["status"] == "canceled"

customer = finova.customers.create(name="Ada", phone="0712000001", email="ada@example.com")["id"]
assert finova.customers.update(customer, name="Ada Ng’ombe", email=None)["email"] is None
assert finova.customers.get(customer)["name"] == "Ada Ng’ombe"
assert first(lambda: finova.customers.list(phone="0712000001"))["id"] == customer
assert finova.fiscal_devices.register("SHOP", "TILL", tin="999999999", cert_key="10TZ100625")["next_receipt_number"] == 1
assert finova.fiscal_devices.get("SHOP", "TILL")["tin"] == "999999999"
books: NewInvoiceItem = {"description": "Books", "quantity": Decimal("2.5"), "unit_price": 4000, "tax_code": "A"}
invoice = finova.invoices.create(app_id="SHOP", entity_id="TILL", customer_id=customer, items=[books], prices_include_tax=False)["id"]
assert finova.invoices.update(invoice, due_on=date(2099, 1, 31))["due_on"] == date(2099, 1, 31)
assert finova.invoices.send(invoice, channel="sms")["messages"][0]["to"] == "+255712000001"
assert first(lambda: finova.invoices.list(entity_id="TILL", is_overdue=False))["taxes"][0]["tax"] == 1800
assert not list(finova.invoices.list(entity_id="TILL", is_overdue=True))
assert finova.payment_requests.create(channel="card", invoice_id=invoice)["invoice_id"] == invoice
assert finova.payments.create_manual(invoice_id=invoice, amount=11800, method="cash")["invoice_id"] == invoice
assert first(lambda: finova.invoices.list(entity_id="TILL", status="fiscal_pending"))["id"] == finova.invoices.get(invoice)["id"]
assert finova.fiscal_receipts.get(invoice)["number"] == 1
assert finova.fiscal_receipts.retry(invoice)["status"] == "pending"
mistake = finova.invoices.create(app_id="SHOP", entity_id="TILL", customer={"name": "Ada", "phone": "0712000001"}, items=[books])
assert finova.invoices.void(mistake["id"], reason="Wrong pupil")["void_reason"] == "Wrong pupil"
plan = finova.subscriptions.create(app_id="SHOP", entity_id="TILL", customer_id=customer, items=[books], interval="term")["id"]
assert first(lambda: finova.subscriptions.list(entity_id="TILL"))["items"][0]["quantity"] == Decimal("2.5")
assert finova.subscriptions.cancel(plan)["status"] == finova.subscriptions.get(plan)["status"] == "canceled"

assert payment["id"].encode() in finova.payments.export(entity_id="TILL", alias=alias)
assert finova.till_aliases.export(format="xlsx").startswith(b"PK") and b"500000.00" in finova.settlements.export_lines(settlement)
fees = b"name,memo,amount\nFees,INV-9,1000\nFees,INV-10,\n"
assert finova.imports.preview(fees, app_id="SHOP", entity_id="TILL")["rows"][0]["merchant_amount"] == 1000
upload = finova.imports.create(fees, app_id="SHOP", entity_id="TILL", send_sms=False)["id"]
assert finova.imports.get(upload)["errors"][0]["row"] == 3 and [each["id"] for each in finova.imports.list(entity_id="TILL")] == [upload]
assert b"INV-9" in finova.imports.get_result_csv(upload) and finova.imports.get_result_xlsx(upload).startswith(b"PK")

finova.test_payments.create(alias=issue(Decimal(100000), "to transfer"))
sender = finova.customers.create(name="Baraka", phone="0712000004", id_type="passport", id_number="AB123456")["id"]
assert finova.customers.upload_document(sender, b"%PDF-1.7", file_name="passport.pdf")["documents"][0]["file_name"] == "passport.pdf"
assert [pair["rate"] for pair in finova.currency_pairs.list() if pair["from_currency"] == "UGX"][:1] == [Decimal("0.6895")]
okello: NewRecipient = {
    "name": "Okello", "amount": Decimal(10000), "currency": "UGX",
    "settlement_method": "mobile_money", "msisdn": "+256772000001", "mobile_provider": "MTN",
}
assert finova.transfers.calculate(currency="TZS", recipients=[okello])["expected_total"] == 7107
sent = finova.transfers.create(app_id="SHOP", entity_id="TILL", sender_id=sender, funding="balance", recipients=[okello])["id"]
assert first(lambda: finova.transfers.list(sender_id=sender, status="paid"))["amount"] == 7107
assert finova.recipients.get(sent, finova.transfers.get(sent)["recipients"][0]["id"])["status"] == "paid"
assert refusal(lambda: finova.transfers.cancel(sent)).code == "invalid_state"
assert finova.accounts.get("UGX")["paid_out"] == 10000 and sorted(each["currency"] for each in finova.accounts.list()) == ["TZS", "UGX"]
juma = okello.copy()
juma.update({"name": "Juma", "currency": "TZS", "msisdn": "0712000901", "mobile_provider": "MPESA"})
sent = finova.transfers.create(app_id="SHOP", entity_id="TILL", sender_id=sender, funding="balance", recipients=[juma, juma])["id"]
mistyped, unwanted = (each["id"] for each in first(lambda: finova.transfers.list(sender_id=sender, status="failed"))["recipients"])
assert finova.recipients.update(sent, mistyped, msisdn="0712000002")["msisdn"] == "+255712000002"
assert finova.recipients.retry_submission(sent, mistyped)["status"] == "pending"
assert finova.recipients.cancel(sent, unwanted)["status"] == "canceled"

assert finova.status.get()["storage"]["state"] == "ok"
print("Every route answered.")
