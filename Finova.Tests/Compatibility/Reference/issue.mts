// Issues a Lipa Number through the types in finova.mts, which TypeScriptClientTests generates beside a copy of this file.
import createClient from "openapi-fetch";
import type { components, paths } from "./finova.mjs";

declare const process: { argv: string[] };
const [baseUrl, key] = process.argv.slice(2);
const finova = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });

const { data, error } = await finova.POST("/v1/till-aliases/", {
  params: { header: { "Idempotency-Key": "INV-TS-1" } },
  body: {
    app_id: "SCHOOLFEES", entity_id: "ST-MARYS", name: "Term 1 fees", memo: "INV-TS-1", merchant_amount: "500000", currency: "TZS",
  },
});
if (error) throw new Error(`${error.code}: ${error.error}`);

const total: string = data.till_alias.expected_total;
console.log(JSON.stringify({ alias: data.till_alias.alias, total }));

// Types that allowed anything would compile too, so these two must be refused.
// @ts-expect-error Money is a string.
data.till_alias.fee satisfies number;
// @ts-expect-error A bill needs more than an app.
({ app_id: "SCHOOLFEES" }) satisfies components["schemas"]["NewTillAlias"];
