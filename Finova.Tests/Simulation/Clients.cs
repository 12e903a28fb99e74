using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Tests.Simulation;

/// <summary>A POST under an idempotency key, which is also written into whatever it makes, and each reply that it got.</summary>
public sealed record Post(string Key, List<StoredReply> Replies, bool IsRepeatable = true);

/// <summary>A notification as TIPs sent it.</summary>
public sealed record Sent(Mode Mode, string Transid, string Number, long Shillings, bool IsSuccess, string Phone = Sent.UsualPhone)
{
    public const string UsualPhone = "255787000001";

    public string Body =>
        $$"""{"transid": "{{Transid}}", "utilityref": "{{Number}}", "amount": {{Shillings}}, "msisdn": "{{Phone}}", "result": "{{(IsSuccess ? "SUCCESS" : "FAIL")}}"}""";

    public Task<Result<TipsReply>> ReachAsync(Instance on) => on.Get<TipsIntake>().NotifyAsync(Mode, Encoding.UTF8.GetBytes(Body), "req");
}

/// <summary>Those who call Finova. A merchant sends again until it is answered; TIPs may give up.</summary>
public sealed class Clients(World world)
{
    public List<Post> Posts { get; } = [];
    public List<Sent> Notified { get; } = [];
    public List<Sent> Acknowledged { get; } = [];
    public int Waiting { get; private set; }

    /// <param name="act">The use case, given the caller and the key to mark its object with.</param>
    /// <param name="succeeded">Gets the first successful reply.</param>
    public void Post<T>(Tenant tenant, Mode mode, Func<Instance, Caller, string, Task<Result<T>>> act, Action<JsonElement> succeeded = null)
    {
        var post = new Post($"key-{Posts.Count}.", []);
        Posts.Add(post);
        for (var copies = world.Chance.Pick(1, 1, 1, 3); copies > 0; copies--)
        {
            UntilAnswered(on => HandleAsync(on, tenant.Keys[mode], post.Key, act), reply =>
            {
                post.Replies.Add(reply);
                if (reply.IsSuccess && post.Replies.Count(one => one.IsSuccess) == 1) succeeded?.Invoke(JsonElement.Parse(reply.Body));
            });
        }
    }

    /// <summary>Without an idempotency key, a merchant dares send only once, and may never learn the outcome.</summary>
    public void PostOnce<T>(Tenant tenant, Mode mode, Func<Instance, Caller, string, Task<Result<T>>> act)
    {
        var post = new Post($"key-{Posts.Count}.", [], IsRepeatable: false);
        Posts.Add(post);
        world.Start(on => act(on, tenant.Owner(world, mode), post.Key), _ => { }, () => { });
    }

    public void Notify(Sent sent)
    {
        Notified.Add(sent);
        Waiting++;
        world.Start(sent.ReachAsync,
            reply =>
            {
                Assert.Equal("000", reply.Value.Resultcode);
                Acknowledged.Add(sent);
                Waiting--;
            },
            () => world.Time.After(2, () =>
            {
                Waiting--;
                if (world.Chance.Of(0.6)) Notify(sent);
            }));
    }

    public void UntilAnswered<T>(Func<Instance, Task<T>> call, Action<T> answered = null)
    {
        Waiting++;
        world.Start(call,
            result =>
            {
                Waiting--;
                answered?.Invoke(result);
            },
            () => world.Time.After(world.Chance.Between(0.1, 3), () =>
            {
                Waiting--;
                UntilAnswered(call, answered);
            }));
    }

    /// <summary>What the HTTP pipeline does around a use case. A 500 is thrown, so that the client tries again.</summary>
    private static async Task<StoredReply> HandleAsync<T>(
        Instance on, string apiKey, string key, Func<Instance, Caller, string, Task<Result<T>>> act)
    {
        var text = KeyText.Parse(apiKey).Value;
        var known = (await on.Get<KeyAuthenticator>().AuthenticateAsync(text)).Value;
        var realm = new Realm(text.Account, known.Mode);
        var reply = await on.Get<IdempotentRequests>().RunAsync(realm, key, fingerprint: key, async operation =>
        {
            try
            {
                return (await act(on, new Caller(realm, known.Scopes, operation), key)).IsOk(out var value, out var refusal)
                    ? new StoredReply(200, JsonSerializer.SerializeToUtf8Bytes(value, Wire.Options))
                    : new StoredReply((int)refusal.Kind, []);
            }
            catch (UnavailableException)
            {
                return new StoredReply(500, []);
            }
        });
        return reply.Value.Status == 500 ? throw new UnavailableException("500") : reply.Value;
    }
}
