using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record Subscription(
    string Id, string Status, string AppId, string EntityId, Contact Customer, string? CustomerId, IReadOnlyList<InvoiceItem> Items,
    bool PricesIncludeTax, decimal Total, string Currency, string Interval, DateOnly StartsOn, int DaysUntilDue, string Channel,
    string Language, string? Note, DateOnly? PaidThrough, DateOnly? NextInvoiceOn, string? LatestInvoiceId, DateTimeOffset? CanceledAt,
    string? ExternalId, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt) : ApiObject
{
    public int IntervalCount { get; init; }

    public DateOnly? EndsOn { get; init; }
}

public sealed record NewSubscription : InvoiceContent
{
    public required string Interval { get; init; }
    public DateOnly? StartsOn { get; init; }
    public int? DaysUntilDue { get; init; }
    public string? Channel { get; init; }

    public int? IntervalCount { get; init; }

    public DateOnly? EndsOn { get; init; }
}

public sealed record SubscriptionFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? Status { get; init; }
    public string? ExternalId { get; init; }
}

public sealed record SubscriptionChanges : Changes
{
    public IReadOnlyList<NewInvoiceItem>? Items { get; init; }

    public DateOnly? EndsOn { get; init; }
}

public sealed class SubscriptionsResource
{
    private readonly Transport _http;

    internal SubscriptionsResource(Transport http) => _http = http;

    public Task<Subscription> CreateAsync(NewSubscription request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Subscription>("subscriptions/", "subscription", request, cancellationToken);

    public IAsyncEnumerable<Subscription> ListAsync(SubscriptionFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Subscription>("subscriptions/", filter, cancellationToken);

    public Task<Subscription> GetAsync(string subscriptionId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Subscription>($"subscriptions/{Wire.Id(subscriptionId)}/", "subscription", cancellationToken);

    public Task<Subscription> CancelAsync(
        string subscriptionId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Subscription>($"subscriptions/{Wire.Id(subscriptionId)}/cancel/", "subscription", request, cancellationToken);

    public Task<Subscription> UpdateAsync(string subscriptionId, SubscriptionChanges changes,
        CancellationToken cancellationToken = default) =>
        _http.PatchAsync<Subscription>($"subscriptions/{Wire.Id(subscriptionId)}/", "subscription", changes, cancellationToken);
}
