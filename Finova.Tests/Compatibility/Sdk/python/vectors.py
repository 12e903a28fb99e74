"""Prints the verifier's result for each signature vector."""

import json
import sys
from pathlib import Path
from unittest import TestCase

from payments.verify import WebhookVerificationError, WebhookVerifier

for vector in json.loads(Path(sys.argv[1]).read_bytes())["vectors"]:
    verifier = WebhookVerifier(vector["secrets"], clock=lambda: float(vector["now"]))
    try:
        assert verifier.verify(vector["body"].encode(), vector["header"]) == json.loads(vector["body"])
        assert verifier.verify(vector["body"], vector["header"])["webhook_id"] == 4821
        print(f"{vector['name']}: valid")
    except WebhookVerificationError as error:
        print(f"{vector['name']}: {error.code}")

with TestCase().assertRaisesRegex(TypeError, "raw body"):
    WebhookVerifier("whsec_abc").verify(json.loads("{}"), "t=1,v1=00")
for secrets in ("", [], ["whsec_abc", ""]):
    with TestCase().assertRaises(ValueError):
        WebhookVerifier(secrets)
