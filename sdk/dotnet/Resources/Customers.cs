using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record CustomerDocument(string Kind, string FileName, DateTimeOffset CreatedAt) : ApiObject;

public sealed record Customer(
    string Id, string Name, string Phone, string? Email, string? Tin, string? IdType, string? IdNumber, string? Address, string KycStatus,
    string? KycReason, IReadOnlyList<CustomerDocument> Documents, string? ExternalId, JsonObject Metadata, bool Livemode,
    DateTimeOffset CreatedAt) : ApiObject;

public sealed record NewCustomer : PostRequest
{
    public required string Name { get; init; }
    public required string Phone { get; init; }
    public string? Email { get; init; }
    public string? Tin { get; init; }
    public string? IdType { get; init; }
    public string? IdNumber { get; init; }
    public string? Address { get; init; }
    public string? ExternalId { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record CustomerChanges : Changes
{
    public string? Name { get; init; }
    public string? Phone { get; init; }
    public string? Email { get; init; }
    public string? Tin { get; init; }
    public string? IdType { get; init; }
    public string? IdNumber { get; init; }
    public string? Address { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record NewCustomerDocument : PostRequest
{
    public string? Kind { get; init; }
    public string? FileName { get; init; }
}

public sealed record CustomerFilter : ListFilter
{
    public string? Phone { get; init; }
    public string? ExternalId { get; init; }
    public string? Name { get; init; }
}

public sealed class CustomersResource
{
    private readonly Transport _http;

    internal CustomersResource(Transport http) => _http = http;

    public Task<Customer> CreateAsync(NewCustomer request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Customer>("customers/", "customer", request, cancellationToken);

    public IAsyncEnumerable<Customer> ListAsync(CustomerFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Customer>("customers/", filter, cancellationToken);

    public Task<Customer> GetAsync(string customerId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Customer>($"customers/{Wire.Id(customerId)}/", "customer", cancellationToken);

    public Task<Customer> UpdateAsync(string customerId, CustomerChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<Customer>($"customers/{Wire.Id(customerId)}/", "customer", changes, cancellationToken);

    /// <summary>Takes the bytes of a PDF, JPEG, PNG or WebP file, for the review of a sender of transfers.</summary>
    public Task<Customer> UploadDocumentAsync(
        string customerId, byte[] file, NewCustomerDocument? request = null, CancellationToken cancellationToken = default) =>
        _http.UploadAsync<Customer>($"customers/{Wire.Id(customerId)}/documents/", "customer", file, request, cancellationToken);
}
