using System.Collections.Concurrent;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

public sealed record FlutterwaveTransaction(long Id, string Reference, decimal Amount, string Currency, string Type)
{
    public string Status { get; set; }

    public decimal? Fee { get; set; }

    public decimal? Settled { get; set; }

    public object Data => new
    {
        id = Id,
        tx_ref = Reference,
        flw_ref = $"URF_{Id}",
        amount = Amount,
        charged_amount = Amount + 100,
        app_fee = Fee,
        amount_settled = Settled,
        currency = Currency,
        status = Status,
        payment_type = Type,
        processor_response = Status == "failed" ? "Insufficient funds" : "Approved",
    };
}

public sealed record FlutterwaveRefund(long Id, long TransactionId, decimal Amount, string Comment)
{
    public string Status { get; set; } = "completed";

    public string Meta { get; set; } = "{}";

    public object Data => new { id = Id, tx_id = TransactionId, amount_refunded = Amount, status = Status, comment = Comment, meta = Meta };
}

/// <summary>A loopback Flutterwave v3, and a runner that is set up to use it. It checks the key and the fields of every call.</summary>
public sealed class FlutterwaveStandIn : IAsyncLifetime
{
    public const string Key = "flutterwave-key-for-tests", Hash = "flutterwave-hash-for-tests";

    private static readonly Dictionary<string, string> Currencies = new()
    {
        ["mobile_money_tanzania"] = "TZS",
        ["mobile_money_uganda"] = "UGX",
        ["mobile_money_rwanda"] = "RWF",
        ["bank_transfer"] = "TZS",
    };

    private readonly ConcurrentQueue<FlutterwaveTransaction> _transactions = new();
    private long _lastId = 4_000_000;
    private Receiver _server;

    public RunningApp Runner { get; private set; }

    /// <summary>Every call, as its path and query, then its body.</summary>
    public ConcurrentQueue<(string Url, string Body)> Calls { get; } = new();

    public ConcurrentQueue<FlutterwaveRefund> Refunds { get; } = new();

    /// <summary>Calls that broke the protocol.</summary>
    public ConcurrentQueue<Exception> Faults { get; } = new();

    /// <summary>Stands between Finova and Flutterwave. It gets a call's URL, and what Flutterwave would do with that call.</summary>
    public Func<string, HttpContext, Func<Task>, Task> Network { get; set; }

    public static Task Send(HttpContext http, int status, object body)
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsync(body as string ?? JsonData.Of(body).ToString());
    }

    public static Task Refuse(HttpContext http, int status, string message) =>
        Send(http, status, new { status = "error", message, data = (object)null });

    public FlutterwaveTransaction Add(string reference, string status, decimal amount, string currency, string type)
    {
        var id = Interlocked.Increment(ref _lastId);
        var transaction = new FlutterwaveTransaction(id, reference, amount, currency, type) { Status = status };
        _transactions.Enqueue(transaction);
        return transaction;
    }

    public async Task InitializeAsync()
    {
        _server = await Receiver.StartAsync();
        _server.Script = AnswerAsync;
        Runner = await MemoryRunner.StartAsync(settings:
        [
            ("Finova__Flutterwave__Url", _server.Url), ("Finova__Flutterwave__SecretKey", Key), ("Finova__Flutterwave__WebhookHash", Hash),
            ("Finova__Flutterwave__Email", "payments@finova.example"), ("Finova__Flutterwave__BankTransferCurrencies", "KES, tzs"),
        ]);
    }

    public async Task DisposeAsync()
    {
        if (Runner is not null)
            await Runner.DisposeAsync();
        await _server.DisposeAsync();
    }

    private static Task Succeed(HttpContext http, object data) => Send(http, 200, new { status = "success", message = "Done", data });

    private static Task Authorize(HttpContext http, object authorization) =>
        Send(http, 200, new { status = "success", message = "Charge initiated", meta = new { authorization } });

    private static Task Verify(HttpContext http, FlutterwaveTransaction found) =>
        found is null ? Refuse(http, 400, "No transaction was found for this id") : Succeed(http, found.Data);

    private async Task AnswerAsync(Received request, HttpContext http)
    {
        var url = request.Path["/hook".Length..] + http.Request.QueryString;
        Calls.Enqueue((url, request.Text));
        try
        {
            Assert.Equal($"Bearer {Key}", request.Headers["Authorization"]);
            await (Network is { } network ? network(url, http, () => RouteAsync(request, http)) : RouteAsync(request, http));
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            Faults.Enqueue(fault);
            throw;
        }
    }

    private Task RouteAsync(Received request, HttpContext http) => (request.Method, request.Path.Split('/')[2..]) switch
    {
        ("POST", ["charges"]) => Charge(request.Json, http.Request.Query["type"], http),
        ("POST", ["payments"]) => Checkout(request.Json, http),
        ("GET", ["transactions", "verify_by_reference"]) =>
            Verify(http, _transactions.LastOrDefault(one => one.Reference == http.Request.Query["tx_ref"])),
        ("GET", ["transactions", var id, "verify"]) => Verify(http, _transactions.SingleOrDefault(one => one.Id == long.Parse(id))),
        ("POST", ["transactions", var id, "refund"]) => Refund(request.Json, long.Parse(id), http),
        ("GET", ["refunds", var id]) => Succeed(http, Refunds.Single(one => $"{one.Id}" == id).Data),
        ("GET", ["refunds"]) =>
            Succeed(http, Refunds.Where(one => $"{one.TransactionId}" == http.Request.Query["id"]).Select(one => one.Data)),
        _ => throw new InvalidOperationException($"Flutterwave has no {request.Method} {request.Path}."),
    };

    private Task Charge(JsonData body, string type, HttpContext http)
    {
        Assert.Equal(Currencies[type], body["currency"]);
        Assert.Contains("@", body["email"]);
        Assert.Matches("^[0-9]+$", body["amount"]);
        if (type == "bank_transfer")
        {
            return Authorize(http, new
            {
                transfer_account = "0067100155",
                transfer_bank = "Mock Bank",
                transfer_note = "Mock note",
                transfer_amount = $"{body["amount"]}.00",
                mode = "banktransfer",
            });
        }
        Assert.Matches("^[0-9]+$", body["phone_number"]);
        Assert.True(type != "mobile_money_rwanda" || body["order_id"] is not null);
        return type == "mobile_money_tanzania"
            ? Succeed(http, Add(body["tx_ref"], "pending", body.Number("amount"), "TZS", "mobilemoneytz").Data)
            : Authorize(http, new { mode = "redirect", redirect = "https://flutterwave.example/captcha" });
    }

    private static Task Checkout(JsonData body, HttpContext http)
    {
        Assert.Contains("@", body["customer.email"]);
        Assert.InRange(body.Number("session_duration"), 1, 1440);
        return Succeed(http, new { link = "https://flutterwave.example/pay" });
    }

    /// <summary>Like the real call, it makes a new refund each time.</summary>
    private Task Refund(JsonData body, long transactionId, HttpContext http)
    {
        var refund = new FlutterwaveRefund(Interlocked.Increment(ref _lastId), transactionId, body.Number("amount"), body["comments"]);
        Refunds.Enqueue(refund);
        return Succeed(http, refund.Data);
    }
}
