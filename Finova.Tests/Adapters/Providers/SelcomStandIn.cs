using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Finova.Core.Ledger;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

/// <summary>A transaction as Selcom holds it. A query gives its <see cref="Code"/>.</summary>
public sealed class SelcomTransaction(string product, JsonData sent, string reference)
{
    private TaskCompletionSource _nextQuery;

    public string Product => product;

    public JsonData Sent => sent;

    public string Reference => reference;

    public string Code { get; set; } = "111";

    public string Amount { get; set; } = sent["amount"];

    /// <summary>Completes as a poll is being told of the success, so that a notification can race it.</summary>
    public Task SucceedAtNextQuery() =>
        (_nextQuery = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task.WaitAsync(TimeSpan.FromSeconds(30));

    public SelcomTransaction Queried()
    {
        if (_nextQuery?.TrySetResult() == true) Code = "000";
        return this;
    }
}

/// <summary>A loopback Selcom, written from its API reference, and a runner that uses it. It checks the signature of every call.</summary>
public sealed class SelcomStandIn : IAsyncLifetime
{
    public const string NotFound = "404";

    private static readonly Dictionary<string, string> Required = new()
    {
        ["POST /v1/checkout/create-till-alias"] = "vendor,name,memo",
        ["POST /v1/wallet/pushussd"] = "transid,utilityref,amount,vendor,msisdn",
        ["POST /v1/walletcashin/process"] = "transid,utilitycode,utilityref,amount,vendor,pin",
        ["POST /v1/qwiksend/process"] =
            "transid,recipientFiCode,recipientAccount,recipientName,senderAccount,senderName,amount,vendor,pin,msisdn,purpose",
        ["GET /v1/c2b/query-status"] = "transid",
        ["GET /v1/walletcashin/query"] = "transid",
        ["GET /v1/qwiksend/query"] = "transid",
        ["GET /v1/walletcashin/namelookup"] = "utilitycode,utilityref,transid",
        ["GET /v1/qwiksend/lookup/"] = "bank,account,transid",
    };

    private readonly ConcurrentQueue<(string Route, JsonData Fields)> _calls = new();
    private Receiver _server;
    private int _serial = 6367537;

    public RunningApp Runner { get; private set; }

    public ConcurrentDictionary<string, SelcomTransaction> Transactions { get; } = new();

    /// <summary>Calls that broke the protocol.</summary>
    public ConcurrentQueue<Exception> Faults { get; } = new();

    /// <summary>What a new payout is answered with, and what a query then says.</summary>
    public string PayoutCode { get; set; } = "000";

    /// <summary>While set, it answers in Selcom's place, and Selcom gets nothing.</summary>
    public Func<HttpContext, Task> Outage { get; set; }

    public static Task Html(HttpContext http)
    {
        http.Response.StatusCode = 502;
        return http.Response.WriteAsync("<html><h1>502 Bad Gateway</h1></html>");
    }

    public static Task Drop(HttpContext http)
    {
        http.Abort();
        return Task.CompletedTask;
    }

    /// <summary>The fields of each call whose route and fields hold these texts.</summary>
    public JsonData[] Calls(string route, string text = "") =>
        [.. _calls.Where(call => call.Route.Contains(route) && call.Fields.ToString().Contains(text)).Select(call => call.Fields)];

    /// <summary>Waits until Finova has asked twice more, so it has acted on at least one whole answer.</summary>
    public Task QueriedAgain(string transid)
    {
        var before = Calls("query", transid).Length;
        return Eventually.Passes(() => Assert.True(Calls("query", transid).Length >= before + 2, "Finova has stopped querying."), 30);
    }

    /// <summary>A payment that a customer began by typing a Lipa Number.</summary>
    public SelcomTransaction Collect(JsonData validation, string code) =>
        Transactions[validation["transid"]] = new("c2b", validation, validation["reference"]) { Code = code };

    public async Task InitializeAsync()
    {
        _server = await Receiver.StartAsync();
        _server.Script = AnswerAsync;
        Runner = await MemoryRunner.StartAsync(settings:
        [
            ("Finova__Selcom__Url", new Uri(new Uri(_server.Url), "/").AbsoluteUri), ("Finova__Selcom__ApiKey", "test-key"),
            ("Finova__Selcom__ApiSecret", "test-secret"), ("Finova__Selcom__Vendor", "SHOP203"), ("Finova__Selcom__Pin", "4343"),
            ("Finova__Selcom__SenderAccount", "3545846654"), ("Finova__Selcom__SenderName", "Finova Ltd"),
            ("Finova__Selcom__SenderMsisdn", "255712000100"), ("Finova__Payouts__Rail", "selcom"),
            ("Finova__Payouts__NewDestinationHours", "0"),
        ]);
    }

    public async Task DisposeAsync()
    {
        if (Runner is not null)
            await Runner.DisposeAsync();
        await _server.DisposeAsync();
    }

    private static void CheckSignature(Received request, JsonData fields, string route)
    {
        var (timestamp, names) = (request.Headers["Timestamp"], request.Headers["Signed-Fields"].Split(','));
        var text = $"timestamp={timestamp}" + string.Concat(names.Select(name => $"&{name}={fields[name]}"));
        Assert.Equal(("SELCOM dGVzdC1rZXk=", "HS256"), (request.Headers["Authorization"], request.Headers["Digest-Method"]));
        Assert.Equal(Convert.ToBase64String(HMACSHA256.HashData("test-secret"u8, Encoding.UTF8.GetBytes(text))), request.Headers["Digest"]);
        Assert.Equal(fields.Names, names);
        Assert.Empty(Required[route].Split(',').Except(names));
        Assert.InRange((request.At - DateTimeOffset.Parse(timestamp, CultureInfo.InvariantCulture)).TotalSeconds, -1, 60);
    }

    private static object Reply(string code, string message, string transid = null, string reference = null, params object[] data) =>
        new { reference, transid, resultcode = code, result = code == "000" ? "SUCCESS" : "FAIL", message, data };

    private static object Status(SelcomTransaction found) => found?.Code is null or NotFound
        ? Reply(NotFound, "Transaction not found")
        : Reply(found.Code, found.Code switch
        {
            "000" => $"   | COMPLETE | CONFIRMED | Payment successful\nAmt TZS {found.Amount}\n#RunsOnSelcom",
            "111" or "927" or "999" => "Request in progress",
            _ => "Insufficient balance",
        }, found.Sent["transid"], found.Reference);

    private async Task AnswerAsync(Received request, HttpContext http)
    {
        try
        {
            var route = $"{request.Method} {request.Path}";
            var fields = request.Method == "POST"
                ? request.Json
                : JsonData.Of(http.Request.Query.ToDictionary(field => field.Key, field => $"{field.Value}"));
            CheckSignature(request, fields, route);
            var outage = Outage;
            var reply = outage is null ? Answer(request.Path.Split('/')[2..], fields) : null;
            _calls.Enqueue((route, fields));
            await (outage?.Invoke(http) ?? http.Response.WriteAsync(JsonData.Of(reply).ToString()));
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            Faults.Enqueue(fault);
            throw;
        }
    }

    private object Answer(string[] path, JsonData fields)
    {
        var serial = Interlocked.Increment(ref _serial);
        switch (path)
        {
            case ["checkout", _]:
                return Reply("000", "Till alias created", data: new { till_alias = LipaNumber.FromSerial(serial).Value });
            case [_, "namelookup" or "lookup", ..]:
                return Reply("000", "Name fetch successful", fields["transid"], data: new { name = "ST MARYS <PRIMARY> SCHOOL" });
            case [var product, "query" or "query-status"]:
                var found = Transactions.GetValueOrDefault(fields["transid"]);
                return Status(found?.Product == product ? found.Queried() : null);
            default:
                var isPush = path[1] == "pushussd";
                var made = new SelcomTransaction(isPush ? "c2b" : path[0], fields, $"040{serial}") { Code = isPush ? "111" : PayoutCode };
                Assert.True(Transactions.TryAdd(fields["transid"], made), "A transid was used for two money-moving calls.");
                return isPush ? Reply("000", "Push sent", fields["transid"], made.Reference) : Status(made);
        }
    }
}

[CollectionDefinition(nameof(SharedSelcom))]
public sealed class SharedSelcom : ICollectionFixture<SelcomStandIn>;

/// <summary>Gives each test a live merchant, and fails it if any call to Selcom broke the protocol.</summary>
public abstract class SelcomTest(SelcomStandIn selcom) : IAsyncLifetime
{
    protected SelcomStandIn Selcom => selcom;

    protected Merchant School { get; private set; }

    public async Task InitializeAsync()
    {
        selcom.Faults.Clear();
        School = await Merchant.CreateAsync(selcom.Runner);
        await School.GoLive();
    }

    public async Task DisposeAsync()
    {
        (selcom.Outage, selcom.PayoutCode) = (null, "000");
        if (School is not null)
            await School.DisposeAsync();
        Assert.Empty(selcom.Faults);
    }
}
