using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Azure;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Local;
using Finova.Local.Commands;
using Finova.Local.Triggers;

// Not a RootCommand, which would take its name from the assembly.
var root = new Command("finova", $"Runs and looks after Finova Payments. With no command, it does `up`.\n{ExitCode.Summary}")
{
    new HelpOption(),
    new VersionOption(),
    UpCommand.Define(new Command("up", "Serve the whole product on 127.0.0.1, until Ctrl+C.")),
    PayCommand.Define(),
    ListenCommand.Define(),
    VerifyCommand.Define(),
    BackupCommand.Define(),
    RestoreCommand.Define(),
    DoctorCommand.Define(),
    StaffCommand.Define(),
};
UpCommand.Define(root);

var parsed = root.Parse(args);
if (parsed.Errors is [var mistake, ..] && parsed.Action is ParseErrorAction)
    return Refuse($"{mistake.Message.TrimEnd('.')} (see --help).");
if (parsed.RootCommandResult.Children.OfType<CommandResult>().FirstOrDefault()?.Command is { Name: not "up" } command
    && args[0] != command.Name)
{
    return Refuse($"Put the options after `{command.Name}` (see --help).");
}

try
{
    // Ctrl+C and SIGTERM cancel the command's token. It then has this long to finish its work and save.
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(45) });
}
catch (Exception problem) when (problem is StartupException or BackupException or NewerFormatException)
{
    return Refuse(problem.Message);
}
catch (OperationCanceledException stopped) when (stopped.InnerException is not TimeoutException)
{
    Console.Error.WriteLine("Stopped before the end.");
    return ExitCode.Stopped;
}
catch (Exception outage) when (
    outage is UnavailableException or RequestFailedException or AggregateException or IOException or UnauthorizedAccessException)
{
    var cause = outage is UnavailableException { InnerException: { } inner } ? inner : outage;
    return Refuse($"Storage is not usable ({cause.Reason.TrimEnd('.')}): check its address and your access, then try again.");
}

static int Refuse(string sentence)
{
    Console.Error.WriteLine(sentence);
    return ExitCode.Refused;
}
