using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Web;

/// <summary>
/// What a person saw of one stored thing. A form carries this, and its write goes ahead only if that is still so. Whoever forges one
/// only changes what their own form is checked against.
/// </summary>
/// <param name="Facts">By the words that a page uses for each.</param>
public sealed record Sight(string Key, string Title, Dictionary<string, string> Facts)
{
    public const string Field = "seen", ChangedCode = "changed_meanwhile";

    public static Sight? Of(object? thing) => thing switch
    {
        Bill bill => new(bill.Id.RowKey, $"{bill.Name} ({bill.Number})", new()
        {
            ["Name"] = $"{bill.Name}, {bill.Memo}",
            ["Amount"] = Show.Amount(bill.MerchantAmount),
            ["Paid"] = Show.Amount(bill.AmountPaid),
            ["Due"] = Show.Amount(bill.AmountDue),
            ["Phone"] = bill.Phone?.Value ?? "none",
            ["Customer"] = bill.CustomerId is { } customer ? $"the one ending in {customer.Stamp.Value[^4..]}" : "none",
            ["Due day"] = bill.DueOn is { } day ? Show.Day(day) : "none",
            ["Expires"] = Show.When(bill.ExpiresAt),
            ["Closed"] = bill.ClosedAt is null ? "no" : "yes",
        }),
        Payment payment => new(payment.Id.RowKey, $"The payment of {Show.Amount(payment.Amount)}", new()
        {
            ["Excess"] = Show.Amount(payment.Excess),
            ["Refunded"] = Show.Amount(payment.Refunded),
            ["Charged back"] = Show.Amount(payment.ChargedBack),
            ["On other bills"] = Show.Amount(payment.AppliedElsewhere),
        }),
        Invoice invoice => new(invoice.Id.RowKey, $"Invoice {invoice.Bill?.Number}".Trim(), new()
        {
            ["Status"] = invoice.PaidAt is null ? Show.Words(invoice.Status) : "Paid",
            ["Customer"] = $"{invoice.Content.Customer.Name}, {invoice.Content.Customer.Phone}",
            ["Wording"] = WordingOf(invoice.Content),
            ["Total"] = Show.Amount(invoice.Sums.Total - invoice.Credited),
            ["Paid"] = Show.Amount(invoice.Bill?.Paid ?? Money.Zero(invoice.Sums.Total.Currency)),
            ["Due day"] = invoice.DueOn is { } due ? Show.Day(due) : "none",
        }),
        Subscription plan => new(plan.Id.RowKey, "The subscription", new()
        {
            ["Wording"] = WordingOf(plan.Content),
            ["Total"] = Show.Amount(plan.Content.Sums.Total),
            ["Ends"] = plan.EndsOn is { } end ? Show.Day(end) : "never",
        }),
        Payout { Recipient: { } to } payout => new(payout.Id.RowKey, $"The transfer of {Show.Amount(to.Amount)}", new()
        {
            ["Recipient"] = $"{to.Name}, {Show.Where(to.Destination)}",
        }),
        Entity entity => new(Entity.RowKeyOf(entity.Id.Key), entity.Facts.Name, new()
        {
            ["Details"] = string.Join(", ",
                new[] { entity.Facts.Name, entity.Facts.LegalName, entity.Facts.Tin, entity.Facts.Address }.OfType<string>()),
            ["Destination"] = Show.Where(entity.Facts.Destination),
            ["Schedule"] = $"{entity.PayoutSchedule}, from {entity.PayoutCurrency} {entity.PayoutMinAmount}",
            ["Fee"] = $"{entity.FeePercent?.ToString() ?? "the usual"} % + {entity.FeeFixed?.ToString() ?? "the usual"}",
            ["Fee paid by"] = entity.FeeBearer.Name(),
            ["Reserve"] = $"{entity.ReservePercent?.ToString() ?? "the usual"} % for {(object?)entity.ReserveDays ?? "the usual"} days",
        }),
        Customer customer => new(customer.Id.RowKey, customer.Contact.Name, new()
        {
            ["Contact"] = $"{customer.Contact.Name}, {customer.Contact.Phone}, {customer.Contact.Email?.Value ?? "no email"}",
            ["Papers"] = $"{customer.Contact.Tin} {customer.Papers.IdNumber} {customer.Papers.Address}".Trim(),
        }),
        App app => Of(app.View()),
        AppView app => new(App.RowKeyOf(app.AppId), app.Name, new()
        {
            ["Name"] = app.Name,
            ["Callback URL"] = app.CallbackUrl.Value,
            ["Corrections"] = app.CallbackCorrections ? "told" : "not told",
        }),
        User user => new(User.RowKey, user.Email.Value, new() { ["Role"] = Rights.Of(user).Words }),
        Account account => new(Account.RowKey, account.Name, new()
        {
            ["Fee"] = $"{account.Floors.FeePercent} % + {account.Floors.FeeFixed}",
            ["Reserve"] = $"{account.Floors.ReservePercent} % for {account.Floors.ReserveDays} days",
            ["Budgets"] = account.Budgets is { } most ? $"{most.Sms}, {most.Entities}, {most.Apps}, {most.TestNumbers}" : "none",
        }),
        _ => null,
    };

    public static Sight? OfRow(string key, string? json) => json is null ? null : Of(key.Split(':')[0] switch
    {
        Bill.Kind => Stored.Parse<Bill>(json),
        Payment.Kind => Stored.Parse<Payment>(json),
        Invoice.Kind => Stored.Parse<Invoice>(json),
        Subscription.Kind => Stored.Parse<Subscription>(json),
        Customer.Kind => Stored.Parse<Customer>(json),
        Payout.RecipientKind => Stored.Parse<Payout>(json),
        User.RowKey => Stored.Parse<User>(json),
        Account.RowKey => Stored.Parse<Account>(json),
        "app" => Stored.Parse<App>(json),
        "entity" => Stored.Parse<Entity>(json),
        _ => (object?)null,
    });

    public static List<Sight> AllIn(IFormCollection typed) => [.. typed[Field].Select(Read).OfType<Sight>()];

    /// <summary>Null for anything that is not a sight.</summary>
    public static Sight? Read(string? typed)
    {
        try
        {
            return JsonSerializer.Deserialize<Sight>(typed ?? "") is { Key.Length: > 0 and < 100, Facts: not null } sight
                && sight.Key.All(c => char.IsAsciiLetterOrDigit(c) || c == ':')
                ? sight
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static async Task<Refusal?> CheckAsync(IEnumerable<Sight> seen, IRows rows)
    {
        foreach (var then in seen)
        {
            var json = (await rows.ReadAsync<System.Text.Json.Nodes.JsonNode>(then.Key))?.ToJsonString();
            if (OfRow(then.Key, json) is { } now && then.ChangesTo(now).ToList() is [_, ..] changes)
            {
                return new Refusal(RefusalKind.Conflict, ChangedCode,
                    $"Nothing was done. {now.Title} has changed since you looked: {string.Join("; ", changes)}. Check it, and try again.");
            }
        }
        return null;
    }

    public string Write() => JsonSerializer.Serialize(this);

    public IEnumerable<string> ChangesTo(Sight later) => later.Facts.Where(fact => Facts.GetValueOrDefault(fact.Key) != fact.Value)
        .Select(fact => $"{fact.Key} goes from {Facts.GetValueOrDefault(fact.Key)} to {fact.Value}");

    /// <summary>A hundred lines do not fit a form's field, so a short hash stands for them and the note.</summary>
    private static string WordingOf(InvoiceContent content)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(Stored.Json(new { content.Sums.Items, content.Note })));
        return $"{Show.Count(content.Sums.Items.Count, "line")} (version {Convert.ToHexStringLower(hash)[..6]})";
    }
}
