using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Local.Commands;

/// <summary>A smoke test from outside. Its calls read, or are refused for having no credentials, so it is safe on a live service.</summary>
internal sealed class DoctorCommand(Deployment finova, CancellationToken stopping)
{
    private int _failures;

    public static Command Define()
    {
        var url = new Argument<string>("url") { Description = "The deployment's address." };
        var key = new Option<string>("--key")
        { Description = $"An API key, to check the vault too. The default is {Deployment.KeyVariable}." };
        var command = new Command("doctor", "Check a deployment from outside. It changes nothing.") { url, key };
        command.SetAction(async (parsed, stopping) =>
        {
            using var finova = new Deployment(parsed.GetRequiredValue(url));
            return await new DoctorCommand(finova, stopping).RunAsync(Deployment.KeyFrom(parsed.GetValue(key)));
        });
        return command;
    }

    private async Task<int> RunAsync(string? key)
    {
        var health = await GetAsync("health");
        if (Check("The app answers", health.Text("status") == "ok", $"/health answered {health}. Look for a start-up error in the logs."))
        {
            var document = await GetAsync("openapi.json");
            Check("The API document is served", document.Text("openapi") is not null, $"/openapi.json answered {document}");
            await CheckStatusAsync();
            await CheckDoorsAsync();
            await CheckKeyAsync(key);
        }
        Console.WriteLine(_failures == 0 ? "Every check passed." : $"Failed checks: {_failures}.");
        return _failures == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private async Task CheckStatusAsync()
    {
        var status = await GetAsync("v1/status/");
        if (!Check("The status is served", status.Text("status", "state") is not null, $"/v1/status/ answered {status}"))
            return;

        Check("Tables answer", status.Text("status", "storage", "state") == "ok",
            "Check the identity's roles. A new one takes minutes to work.");
        foreach (var queue in Items("queues"))
            Check($"The {queue.Text("name")} queue is moving", queue.Text("state") == "ok", $"It is {queue.Text("state")}.");
        foreach (var timer in Items("timers"))
        {
            Check($"The {timer.Text("name")} timer is running", timer.Text("state") == "ok",
                $"Its last run was {timer.Text("last_run_at") ?? "never"}. Give a new deployment a minute.");
        }
        foreach (var provider in Items("providers"))
        {
            Say(provider.Text("state") == "configured" && provider.Text("warning") is null ? "ok" : "note",
                $"{provider.Text("name")} is {provider.Text("state")?.Replace('_', ' ')}. {provider.Text("warning")}".TrimEnd('.', ' '));
        }
        Check("Its clock agrees with this machine's",
            DateTimeOffset.TryParse(status.Text("status", "checked_at"), CultureInfo.InvariantCulture, out var at)
            && (DateTimeOffset.UtcNow - at).Duration().TotalSeconds < Signature.ToleranceSeconds, "Signatures will be rejected.");

        IEnumerable<Answer> Items(string name) =>
            (status.Body!["status"]![name] as JsonArray ?? []).Select(item => status with { Body = item as JsonObject });
    }

    private async Task CheckDoorsAsync()
    {
        await CheckRefusedAsync("The API refuses a call without a key", "v1/apps/", body: null);
        await CheckRefusedAsync("The intake refuses a call without a token", "webhooks/tips/", new { });
        await CheckRefusedAsync("The settlement callback refuses an unsigned call", "webhooks/settlement/", new { });
        // The route takes only POST, so a GET tells whether it is there without running it.
        var sandbox = await GetAsync("sandbox/clock/");
        if (finova.Address.IsLoopback && sandbox.Status == 405)
            Say("note", "This is a local runner, with the sandbox routes");
        else
            Check("There are no sandbox routes", sandbox.Status == 404, $"/sandbox/clock/ answered {sandbox}");
    }

    private async Task CheckRefusedAsync(string claim, string path, object? body)
    {
        var answer = await finova.CallAsync(path, key: null, body, stopping);
        Check(claim, answer.Status == 401 && answer.Text("request_id") is not null, $"/{path} answered {answer}");
    }

    private async Task CheckKeyAsync(string? key)
    {
        if (key is null)
        {
            Say("note", "The vault was not checked: pass --key");
            return;
        }

        // A key that lacks the scope has still been checked against the vault.
        var apps = await finova.CallAsync("v1/apps/?limit=1", key, body: null, stopping);
        Check("The key is accepted, so the vault answers", apps.Status is 200 or 403, $"/v1/apps/ answered {apps}");
    }

    private Task<Answer> GetAsync(string path) => finova.CallAsync(path, key: null, body: null, stopping);

    private bool Check(string claim, bool holds, string otherwise)
    {
        _failures += holds ? 0 : 1;
        Say(holds ? "ok" : "FAIL", holds ? claim : $"{claim}: no. {otherwise}");
        return holds;
    }

    private static void Say(string verdict, string text) => Console.WriteLine($"{verdict,-5} {text}");
}
