using System.CommandLine;
using Finova.Core.Foundation;
using Finova.Functions.Http;
using Finova.Local.Triggers;

namespace Finova.Local.Commands;

/// <param name="Storage">A connection string, or null to run Azurite in the data folder.</param>
/// <param name="Only">The groups of functions to run. None means all.</param>
internal sealed record UpOptions(int Port, string Data, double Speed, string? Storage, string[] Only, bool Demo)
{
    public bool ServesHttp => Only.Length == 0 || Only.Contains(FunctionHost.Http);
}

internal static class UpCommand
{
    // Shared by `up` and the root, so that an option counts on either side of the word.
    private static readonly Option<int> Port =
        new("--port") { Description = "The port to serve on; 0 picks a free one.", DefaultValueFactory = _ => 7071 };

    private static readonly Option<string> Data = StorageChoice.Own.Data, Storage = StorageChoice.Own.Storage;

    private static readonly Option<double> Speed =
        new("--speed") { Description = "Divides the waits between retries and polls.", DefaultValueFactory = _ => 1 };

    private static readonly Option<string[]> Only = new("--only")
    {
        Description = "Runs only these, as one of Azure's instances would: http, durable, or a queue or timer function's name.",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<bool> Demo = new("--demo") { Description = "Fills a fresh data folder with a made-up school's term." };

    public static Command Define(Command command)
    {
        foreach (var option in new Option[] { Port, Data, Speed, Storage, Only, Demo })
            command.Options.Add(option);

        command.SetAction(async (parsed, stopping) =>
        {
            var options = new UpOptions(
                parsed.GetValue(Port), parsed.GetValue(Data) ?? StorageChoice.DefaultData,
                parsed.GetValue(Speed), parsed.GetValue(Storage), parsed.GetValue(Only) ?? [], parsed.GetValue(Demo));
            if (options.Port is < 0 or > ushort.MaxValue)
                throw new StartupException("Give --port a number from 0 to 65535.");
            if (options.Speed is not (>= 1 and <= 1_000_000))
                throw new StartupException("Give --speed a number from 1 to 1000000.");
            if (options.Demo && (options.Storage is not null || options.Only.Length > 0))
                throw new StartupException("The demo needs a whole runner with its own storage: leave out --storage and --only.");
            var groups = FunctionHost.GroupsIn(typeof(WebPipeline).Assembly).ToList();
            if (options.Only.Except(groups).FirstOrDefault() is { } unknown)
                throw new StartupException($"There is nothing called '{unknown}' to run. Give --only any of {string.Join(", ", groups)}.");

            try
            {
                await Runner.RunAsync(options, stopping);
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                // Being stopped while starting is as good as being stopped later.
            }
        });
        return command;
    }
}
