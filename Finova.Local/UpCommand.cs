using System.CommandLine;

namespace Finova.Local;

/// <param name="Storage">A connection string, or null to run Azurite in the data folder.</param>
internal sealed record UpOptions(int Port, string Data, double Speed, string? Storage);

internal static class UpCommand
{
    public static Command Define(Command command)
    {
        var port = new Option<int>("--port") { Description = "The port to serve on; 0 picks a free one.", DefaultValueFactory = _ => 7071 };
        var data = new Option<string>("--data") { Description = "The folder that keeps the data.", DefaultValueFactory = _ => ".finova" };
        var speed = new Option<double>("--speed") { Description = "Divides the waits between retries and polls.", DefaultValueFactory = _ => 1 };
        var storage = new Option<string>("--storage") { Description = "An Azure Storage connection string, to use instead of starting Azurite." };
        foreach (var option in new Option[] { port, data, speed, storage })
            command.Options.Add(option);

        command.SetAction(async (parsed, stopping) =>
        {
            var options = new UpOptions(parsed.GetValue(port), parsed.GetRequiredValue(data), parsed.GetValue(speed), parsed.GetValue(storage));
            if (options.Port is < 0 or > ushort.MaxValue)
                throw new StartupException("Give --port a number from 0 to 65535.");
            if (options.Speed is not (>= 1 and <= 1_000_000))
                throw new StartupException("Give --speed a number from 1 to 1000000.");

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
