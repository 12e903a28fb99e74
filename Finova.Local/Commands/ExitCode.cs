using Finova.Core.Foundation;

namespace Finova.Local.Commands;

internal static class ExitCode
{
    public const int Done = 0, Refused = 1, CheckFailed = 2, Stopped = 130;

    public const string Summary = "Exit codes: 0 done, 1 could not be done, 2 a check found a fault, 130 stopped before the end.";
}
