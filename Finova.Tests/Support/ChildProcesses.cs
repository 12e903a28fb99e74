using System.Runtime.CompilerServices;

namespace Finova.Tests.Support;

/// <summary>The suite starts dozens of runners, and they take most of its time. They inherit this setting.</summary>
internal static class ChildProcesses
{
    [ModuleInitializer]
    internal static void Economise()
    {
        // Runners in this process share its threads with simulations, which hold theirs for seconds.
        ThreadPool.SetMinThreads(16, 16);
        // Most live for seconds, and compiling their code a second time costs more than it saves. The number is hexadecimal.
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "1000");
    }
}
