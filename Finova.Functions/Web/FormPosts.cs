using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Finova.Functions.Web;

/// <summary>
/// Takes a form's post: checks that it came from our page, asks first if it must, and does it once, to what its user saw.
/// </summary>
public sealed class FormPosts(IAntiforgery antiforgery, IdempotentRequests requests, SharedProtection protection, Questions questions)
{
    public const string OnceField = "once", ShownModeField = "shown_mode";
    private const int MaxBodyBytes = KycFileActions.MaxBytes + 64 * 1024;

    private static readonly Refusal Stale = Refusal.Invalid("stale_form", "This form had expired. Check it, and send it again.");
    private static readonly Refusal TooLarge = Refusal.BadField("file", "is larger than 10 MB") with { Kind = RefusalKind.TooLarge };
    private static readonly FormOptions Limits = new()
    {
        // The longest form is an invoice, with four fields to a line.
        ValueCountLimit = 200 + 4 * ContentFields.MaxItems,
        ValueLengthLimit = 16 * 1024,
        MultipartBodyLengthLimit = MaxBodyBytes,
        MemoryBufferThreshold = MaxBodyBytes,
    };

    public async Task<Result<Outcome>> RunAsync(
        Visit visit, Func<Visit, Task<Result<Outcome>>> act, bool runsEveryTime, Refusal? tooLarge, Confirmation? confirm = null)
    {
        if (await ReadAsync(visit, tooLarge ?? TooLarge) is { } unreadable) return unreadable;
        if (!await antiforgery.IsRequestValidAsync(visit.Http) || visit.Typed[OnceField].ToString() is not { Length: > 0 and <= 64 } once)
            return Stale;
        // The switch may have been moved in another tab. A form acts in the mode that its page showed.
        visit.Mode = Modes.Named(visit.Typed[ShownModeField]);
        SiteGate.NoteActor(visit);
        var seen = Sight.AllIn(visit.Typed);
        visit.Operation.Precondition = rows => Sight.CheckAsync(seen, rows);
        if (!runsEveryTime)
        {
            if (!(await questions.AskAsync(visit, confirm, act)).IsOk(out var asking, out var wouldBeRefused)) return wouldBeRefused;
            visit.Asking = asking;
            if (asking is not null) return new Outcome(visit.Path);
        }

        if (runsEveryTime || visit.Session is null) return await act(visit);

        // Going back, changing a field and sending the form again is a new request. The hash is keyed, since a field may be a password.
        var sent = string.Join('\n', [
            visit.Session.SignIn.Id, visit.Path,
            .. visit.Typed.Select(field => $"{field.Key}={field.Value}"),
            .. visit.Typed.Files.Select(file => $"{file.FileName} {file.Length}")]);
        var key = Convert.ToHexString(HMACSHA256.HashData(protection.KeyFor("forms"), Encoding.UTF8.GetBytes(sent)));
        Refusal? refused = null;
        var reply = await requests.RunAsync(visit.Realm, key, once, async operation =>
        {
            (operation.Precondition, operation.By, visit.Operation) = (visit.Operation.Precondition, visit.Operation.By, operation);
            return (await act(visit)).IsOk(out var outcome, out refused)
                ? new StoredReply(200, Encoding.UTF8.GetBytes(Stored.Json(outcome)))
                : new StoredReply(400, []);
        });
        return refused ?? reply.Map(stored => Stored.Parse<Outcome>(Encoding.UTF8.GetString(stored.Body)));
    }

    private static async Task<Refusal?> ReadAsync(Visit visit, Refusal tooLarge)
    {
        var request = visit.Http.Request;
        if (!request.HasFormContentType) return Stale;
        if (request.ContentLength > MaxBodyBytes)
        {
            await Finova.Functions.Http.Call.Of(visit.Http).DrainAsync();
            return tooLarge;
        }
        try
        {
            visit.Typed = await request.ReadFormAsync(Limits);
            return null;
        }
        catch (InvalidDataException)
        {
            return Refusal.Invalid("invalid_body", "This form was too large, or did not arrive whole.");
        }
    }
}
