using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Functions.Web;

/// <summary>Carries a refusal out of a component's rendering. See <see cref="Visit.Take"/>.</summary>
internal sealed class PageRefusedException(Refusal refusal) : Exception(refusal.Message)
{
    public Refusal Refusal => refusal;
}

/// <summary>Where a form leads once it has worked.</summary>
/// <param name="Secret">Shown once, on that page.</param>
public sealed record Outcome(string Path, string? Notice = null, string? Secret = null);

/// <summary>One request for a page, or one post of a form.</summary>
public sealed class Visit
{
    public HttpContext Http { get; set; } = null!;
    public Session? Session { get; set; }
    public Mode Mode { get; set; }
    public Operation Operation { get; set; } = null!;

    /// <summary>What was typed, if this is a post.</summary>
    public IFormCollection Typed { get; set; } = FormCollection.Empty;

    /// <summary>Why the post did not work.</summary>
    public Refusal? Refusal { get; set; }

    /// <summary>What the last post did.</summary>
    public Outcome? Flash { get; set; }

    /// <summary>Set when a post is to be confirmed first.</summary>
    public Asking? Asking { get; set; }

    public string AntiforgeryToken { get; set; } = "";

    /// <summary>Whether pages offer transfers and sender KYC. Set before a page renders.</summary>
    public bool UsesTransfers { get; set; }

    public User User => Session!.User;
    public Realm Realm => new(User.Account, Mode) { Reach = Reach.Of(User.EntityIds) };
    public Caller Caller =>
        new(Realm, User.Scopes, Operation) { Name = User.Email.Value, IsPerson = true, IsSwitchedToTest = Mode == Mode.Test };

    /// <summary>For what both modes share. The switch chooses what a person looks at; it does not make them a test key.</summary>
    public Caller AccountCaller => Caller with { Realm = Realm with { Mode = Mode.Live } };

    public string Path => Http.Request.Path.Value!.TrimEnd('/');

    /// <summary>
    /// The one way that a page refuses: if what it is about cannot be had, the refusal is shown in its place. A form's action gives a
    /// <see cref="Result{T}"/> instead, as a use case does, and so is shown again with what was typed.
    /// </summary>
    public static T Take<T>(Result<T> result) =>
        result.IsOk(out var value, out var refusal) ? value : throw new PageRefusedException(refusal);

    public static void Require(bool holds, Refusal otherwise) => Take<Done>(holds ? default(Done) : otherwise);

    public T Get<T>() where T : notnull => Http.RequestServices.GetRequiredService<T>();

    public bool Can(Scope scope) => User.Scopes.Contains(scope);

    public bool Can(Access access) => access.Allows(User);

    public string Route(string name) => Http.Request.RouteValues[name] as string ?? "";

    public T Id<T>(string name = "id") where T : IText<T> =>
        Take<T>(T.Parse(Route(name)).IsOk(out var id, out _) ? id : Refusal.NotFound("page"));

    public string Asked(string name) => Http.Request.Query[name].ToString().Trim();

    /// <summary>A filter that cannot be used is set aside and named, so that the page keeps its list and its other filters.</summary>
    /// <param name="settled">Fields that the page has decided.</param>
    public T Query<T>(params (string Name, string Value)[] settled) where T : Request
    {
        var read = Read([]);
        if (read.Refusal is not { Fields: { } bad } refusal || Path.EndsWith("/export", StringComparison.Ordinal)) return Take(read);
        var without = Take(Read(bad.Keys));
        BadFilters = refusal;
        return without;

        Result<T> Read(IEnumerable<string> left) => RequestReader.Read<T>(name =>
            Array.Find(settled, one => one.Name == name).Value ?? (left.Contains(name) ? null : Asked(name)));
    }

    /// <summary>What was wrong with the filters that were set aside.</summary>
    public Refusal? BadFilters { get; private set; }

    /// <summary>Reads the form as a request, and hands it to a use case.</summary>
    /// <param name="settled">Fields that the page has decided. A null removes one.</param>
    public async Task<Result<T>> SubmitAsync<TRequest, T>(
        Func<TRequest, Task<Result<T>>> act, params (string Name, object? Value)[] settled)
        where TRequest : Request
    {
        var reader = new FormReader(Typed);
        Result<T> result = reader.Read<TRequest>(settled).IsOk(out var request, out var refusal) ? await act(request) : refusal;
        return result.Refusal is { } refused ? reader.AsTyped(refused) : result;
    }

    /// <summary>The entity that a form's <c>entity_id</c> names.</summary>
    public async Task<Result<Entity>> ChosenEntityAsync() => MerchantId.Parse(Typed["entity_id"].ToString()).IsOk(out var id, out _)
        ? Take(await Get<EntityActions>().FindAsync(Realm, id))
        : Refusal.BadField("entity_id", "is required");
}

public static class Outcomes
{
    public static async Task<Result<Outcome>> Then<T>(this Task<Result<T>> result, Func<T, Outcome> outcome) => (await result).Map(outcome);

    public static Task<Result<Outcome>> Then<T>(this Task<Result<T>> result, string path, string notice) =>
        result.Then(_ => new Outcome(path, notice));
}
