using System.CommandLine;
using System.CommandLine.Invocation;
using Finova.Local;

var root = new RootCommand("Finova Payments on your own machine. With no command, it does `up`.")
{
    UpCommand.Define(new Command("up", "Serve the whole product on 127.0.0.1, until Ctrl+C.")),
};
UpCommand.Define(root);

var parsed = root.Parse(args);
if (parsed.Errors is [var mistake, ..] && parsed.Action is ParseErrorAction)
    return Refuse($"{mistake.Message.TrimEnd('.')} (see --help).");

try
{
    // Ctrl+C and SIGTERM cancel the command's token. It then has this long to finish its work and save.
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(45) });
}
catch (StartupException problem)
{
    return Refuse(problem.Message);
}

static int Refuse(string sentence)
{
    Console.Error.WriteLine(sentence);
    return 1;
}
