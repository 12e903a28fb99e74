using Finova.Tests.Ledger;
using Finova.Tests.Support;
using static Finova.Tests.Pages.Tour;

namespace Finova.Tests.Pages;

/// <summary>The <see cref="Tour"/>'s stops for transfers, senders and rates.</summary>
public static class TransferTour
{
    private const string Entity = FailedPayouts.Entity, Path = "/dashboard/transfers";

    public static async Task<Stop[]> CreateAsync(Merchant school)
    {
        var person = new { name = Markup, phone = "+255712000001", id_number = Markup, address = Markup };
        var sender = (await school.Api.Post("/v1/customers/", person).Is(201))["customer.id"];
        var liveSender = (await school.Live.Post("/v1/customers/", person).Is(201))["customer.id"];
        var refused = TransferForms.Recipient(Markup, TransferForms.Refused);
        var body = JsonData.Of(new
        {
            app_id = App,
            entity_id = Entity,
            sender_id = sender,
            funding = "balance",
            memo = Markup,
            external_id = Markup,
            recipients = new[] { refused, refused, refused },
        });
        var sent = (await school.Api.Post("/v1/transfers/", body).Is(201))["transfer.id"];
        var unpaid = (await school.Api.Post("/v1/transfers/", body.With(new { funding = "collection", external_id = "2" }))
            .Is(201))["transfer.id"];
        var failed = await school.RecipientsOnce(sent, new { failed_count = 3 });
        var typed = TransferForms.Typed(
            Markup, "1,000", ("entity_id", Entity), ("sender_id", sender), ("funding", "collection"), ("quoted_total", "1005.00 TZS"));
        return
        [
            new($"GET {Path}", Team), new($"GET {Path}/new", Makers),
            new($"GET {Path}/{{id}}", Team, sent), new($"GET {Path}/{{id}}", Team, unpaid), new($"GET {Path}/{{id}}", Team, failed[0]),
            new($"POST {Path}/new", Makers, Entity, typed), new($"POST {Path}/send", Makers, Entity, typed),
            new($"POST {Path}/{{id}}/cancel", Makers, unpaid), new($"POST {Path}/{{id}}/retry", Makers, failed[0]),
            new($"POST {Path}/{{id}}/correct", Makers, failed[1], new { msisdn = TransferForms.Pays }),
            new($"POST {Path}/{{id}}/cancel-recipient", Makers, failed[2]),
            new("POST /dashboard/customers/{id}/documents", Makers, sender, new { kind = "identity", file = KycTests.Pdf }),
            .. Staff("GET /staff/", null, "senders", "rates"), .. Staff("GET /staff/", liveSender, "senders/{account}/{id}"),
            .. Staff("POST /staff/senders/{account}/{id}/", liveSender, "approve", "reject"),
            .. Staff("POST /staff/", null, "rates", "rates/{from}/{to}/remove"),
            .. Staff("POST /staff/accounts/{account}/transfers/", null, "enable", "disable"),
        ];
    }
}
