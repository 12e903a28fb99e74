using Finova.Tests.Support;

namespace Finova.Tests.Products;

public static class RequestSteps
{
    public const string Path = "/v1/payment-requests/";
    public const string Declines = "0712000801", NeverAnswers = "0712000802", PaysHalf = "0712000803", SucceedsLate = "0712000804";

    /// <summary>For a new bill of 500000, with 502500 to pay.</summary>
    public static JsonData Body(object changes = null) => JsonData.Of(new
    {
        channel = "mobile_money",
        phone = "0712 000 001",
        app_id = "SCHOOLFEES",
        entity_id = "ST-MARYS",
        merchant_amount = "500000",
        currency = "TZS",
    }).With(changes);

    public static Task<JsonData> Ask(this Merchant merchant, object changes = null) =>
        merchant.Api.Post(Path, Body(changes)).Is(201, "payment_request");

    public static Task<JsonData> AskFor(this Merchant merchant, string alias, string phone) =>
        merchant.Api.Post(Path, new { channel = "mobile_money", alias, phone }).Is(201, "payment_request");

    public static Task<JsonData> Becomes(this Merchant merchant, JsonData request, string status) =>
        Eventually.Passes(() => merchant.Api.Get($"{Path}{request["id"]}/").Is(200, "payment_request").Has(new { status }));

    public static Task<JsonData> PaymentOf(this Merchant merchant, JsonData request) =>
        merchant.Api.Get($"/v1/payments/{request["payment_id"]}/").Is(200, "payment");
}
