"""A school's fees desk: it issues a Lipa Number for each invoice, and learns from Finova's webhook when it is paid.

    POST /invoices       {"invoice": "INV-481", "student": "Ada", "amount": "500000", "family": "F-17", "class": "2"}
    GET  /invoices/<id>
    POST /families       {"family": "F-17", "name": "Mama Ada", "phone": "0712000001"}, which gives their number for every term
    GET  /owing          what each class still owes
    POST /webhook        the app's callback_url

Any POST can come twice, or twice at once. There is no sign-in: put all but the last route behind your own.
"""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import unquote

from payments import ApiConnectionError, ApiError, FinovaClient
from payments.resources.till_aliases import NewTillAlias
from payments.verify import WebhookVerificationError, WebhookVerifier

Reply = tuple[int, dict[str, Any]]
MAX_BODY_BYTES = 65536

finova = FinovaClient(os.environ["FINOVA_API_KEY"], os.environ["FINOVA_URL"])
verifier = WebhookVerifier(os.environ["FINOVA_WEBHOOK_SECRET"])


@contextmanager
def transaction() -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect("school-fees.db")) as db, db:
        yield db


def enrol(family: str, name: str, phone: str) -> Reply:
    # Neither call makes a second: external_id finds the customer, and a customer has one payer account at a school.
    customer = finova.customers.create(name=name, phone=phone, external_id=family)
    account = finova.payer_accounts.create(app_id="SCHOOLFEES", entity_id="ST-MARYS", customer_id=customer["id"])
    return 200, {"family": family, "lipa_number": account["alias"], "page": account["url"]}


def owing() -> Reply:
    report = finova.receivables.get(entity_id="ST-MARYS", group_by="class")
    return 200, {group["key"] or "no class": str(group["amount_due"]) for group in report["groups"]}


def issue(invoice: str, student: str, amount: Decimal, family: str | None, school_class: str | None) -> Reply:
    # With its customer, the bill is paid from the family's number too. Its webhook is the same either way.
    payer = next(finova.customers.list(external_id=family), None) if family else None
    if family and payer is None:
        return 400, {"error": "Enrol the family first."}
    # The invoice's own number is the idempotency key, so a second click, or a crash before the insert, gets the same
    # Lipa Number. Keys last 30 days; after that external_id refuses a second one.
    fields: NewTillAlias = {
        "app_id": "SCHOOLFEES", "entity_id": "ST-MARYS", "name": f"Fees for {student}", "memo": invoice, "merchant_amount": amount,
        "currency": "TZS", "external_id": invoice, "metadata": {"class": school_class}, "idempotency_key": f"invoice-{invoice}",
    }
    if payer:
        fields["customer_id"] = payer["id"]
    bill = finova.till_aliases.create(**fields)
    with transaction() as db:
        db.execute("INSERT OR IGNORE INTO invoices VALUES (?, ?, ?)", (invoice, bill["alias"], str(bill["expected_total"])))
    return show(invoice)


def receive(raw_body: bytes, signature: str | None) -> Reply:
    event = verifier.verify(raw_body, signature)
    with transaction() as db:
        # webhook_id is the primary key, so a repeat changes nothing. Do any other work in this same transaction.
        db.execute("INSERT OR IGNORE INTO payments VALUES (:webhook_id, :utilityref, :amount, :status)", event)
    return 200, {}


def show(invoice: str) -> Reply:
    with transaction() as db:
        found = db.execute("SELECT alias, total FROM invoices WHERE invoice = ?", (invoice,)).fetchone()
        if found is None:
            return 404, {"error": "There is no such invoice."}
        alias, total = found
        payments = db.execute("SELECT amount, status FROM payments WHERE alias = ?", (alias,)).fetchall()
    received = sum(Decimal(amount) for amount, _ in payments)
    # Webhooks come in any order, so the latest one does not decide. "SUCCESS" does not either: it may be a part payment.
    is_paid = any(status == "paid" for _, status in payments)
    return 200, {"invoice": invoice, "lipa_number": alias, "total": total, "received": f"{received:.2f}", "is_paid": is_paid}


class Routes(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        self.answer(*(owing() if self.path == "/owing" else show(unquote(self.path.removeprefix("/invoices/")))))

    def do_POST(self) -> None:
        try:
            self.answer(*self.post())
        except WebhookVerificationError as error:
            self.answer(401, {"error": error.message})
        except ApiError as error:
            self.answer(error.status if error.status in (400, 409) else 502, {"error": error.message, "request_id": error.request_id})
        except ApiConnectionError:
            self.answer(502, {"error": "Finova did not answer. It is safe to try again."})
        except (ValueError, KeyError, TypeError, ArithmeticError):
            self.answer(400, {"error": "Send JSON with invoice, student and amount."})

    def post(self) -> Reply:
        length = int(self.headers.get("Content-Length", 0))
        if not 0 <= length <= MAX_BODY_BYTES:
            return 413, {"error": "The body is too large."}
        body = self.rfile.read(length)
        if self.path == "/webhook":
            return receive(body, self.headers.get("X-Webhook-Signature"))
        if self.path == "/invoices":
            form = json.loads(body, parse_float=Decimal)
            return issue(form["invoice"], form["student"], Decimal(form["amount"]), form.get("family"), form.get("class"))
        if self.path == "/families":
            form = json.loads(body)
            return enrol(form["family"], form["name"], form["phone"])
        return 404, {"error": "There is no such route."}

    def answer(self, status: int, body: dict[str, Any]) -> None:
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode() + b"\n")


def main() -> None:
    with transaction() as db:
        db.execute("CREATE TABLE IF NOT EXISTS invoices (invoice TEXT PRIMARY KEY, alias TEXT, total TEXT)")
        db.execute("CREATE TABLE IF NOT EXISTS payments (webhook_id INTEGER PRIMARY KEY, alias TEXT, amount TEXT, status TEXT)")
    server = ThreadingHTTPServer(("127.0.0.1", int(os.environ.get("PORT", 8901))), Routes)
    print(f"Listening on http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
