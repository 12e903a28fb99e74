namespace Finova.Payments;

public sealed record RowError(int Row, string? Column, string Reason, string? Name) : ApiObject
{
    public string? Sheet { get; init; }
}

public sealed record ColumnUse(string Heading, string? UsedAs, IReadOnlyList<string> Samples) : ApiObject;

public sealed record SheetUse(string Name, bool IsUsed, int RowCount, string? Reason) : ApiObject;

public sealed record NearMiss(string Alias, string Name, string Memo, decimal MerchantAmount) : ApiObject;

public sealed record Import(
    string Id, string Status, string AppId, string EntityId, int RowCount, int IssuedCount, int ExistingCount, int ErrorCount,
    decimal Total, string Currency, IReadOnlyList<RowError> Errors, string? Error, bool SendSms, int SmsFailedCount, bool Livemode,
    DateTimeOffset CreatedAt) : ApiObject
{
    public int UpdatedCount { get; init; }
    public IReadOnlyList<ColumnUse>? Columns { get; init; }
    public IReadOnlyList<SheetUse>? Sheets { get; init; }
    public IReadOnlyList<RowError>? SkippedRows { get; init; }
    public IReadOnlyList<RowError>? Warnings { get; init; }
}

public sealed record ImportRow(
    int Row, string Name, string Memo, decimal MerchantAmount, string? Phone, string? ExternalId, DateTimeOffset? ExpiresAt) : ApiObject
{
    public string? Sheet { get; init; }
    public DateOnly? DueOn { get; init; }
    public string? Action { get; init; }
    public string? Alias { get; init; }
    public IReadOnlyList<string>? Changes { get; init; }
    public NearMiss? NearMiss { get; init; }
}

public sealed record ImportPreview(
    int RowCount, int ErrorCount, decimal Total, string Currency, IReadOnlyList<ImportRow> Rows,
    IReadOnlyList<RowError> Errors, IReadOnlyList<RowError> Warnings) : ApiObject
{
    public int UpdatedCount { get; init; }
    public IReadOnlyList<ColumnUse>? Columns { get; init; }
    public IReadOnlyList<SheetUse>? Sheets { get; init; }
    public IReadOnlyList<RowError>? SkippedRows { get; init; }
    public int IssuedCount { get; init; }
    public int ExistingCount { get; init; }
}

public sealed record NewImport : PostRequest
{
    public required string AppId { get; init; }
    public required string EntityId { get; init; }
    public bool? SendSms { get; init; }
    public string? Language { get; init; }
    public string? DateOrder { get; init; }
    public string? Encoding { get; init; }
    public IReadOnlyList<string>? NameColumn { get; init; }
    public string? MemoColumn { get; init; }
    public IReadOnlyList<string>? AmountColumn { get; init; }
    public string? PhoneColumn { get; init; }
    public string? IdColumn { get; init; }
    public string? Memo { get; init; }
    public IReadOnlyList<string>? Sheet { get; init; }
    public bool? KeepColumns { get; init; }
    public bool? PayerAccounts { get; init; }
    public string? OnExisting { get; init; }
    public IReadOnlyList<string>? Link { get; init; }
}

public sealed record ImportFilter : ListFilter
{
    public string? EntityId { get; init; }
}

public sealed class ImportsResource
{
    private readonly Transport _http;

    internal ImportsResource(Transport http) => _http = http;

    /// <summary>Takes the bytes of a CSV or xlsx file. Its numbers are issued in the background.</summary>
    public Task<Import> CreateAsync(byte[] file, NewImport request, CancellationToken cancellationToken = default) =>
        _http.UploadAsync<Import>("imports/", "import", file, request, cancellationToken);

    /// <summary>A dry run, which creates nothing.</summary>
    public Task<ImportPreview> PreviewAsync(byte[] file, NewImport request, CancellationToken cancellationToken = default) =>
        _http.UploadAsync<ImportPreview>("imports/?dry_run=true", "import", file, request, cancellationToken);

    public IAsyncEnumerable<Import> ListAsync(ImportFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Import>("imports/", filter, cancellationToken);

    public Task<Import> GetAsync(string importId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Import>($"imports/{Wire.Id(importId)}/", "import", cancellationToken);

    public Task<byte[]> GetResultCsvAsync(string importId, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync($"imports/{Wire.Id(importId)}/result.csv", null, cancellationToken);

    public Task<byte[]> GetResultXlsxAsync(string importId, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync($"imports/{Wire.Id(importId)}/result.xlsx", null, cancellationToken);
}
