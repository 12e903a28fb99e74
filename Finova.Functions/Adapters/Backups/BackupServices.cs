using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Finova.Functions.Backups;

public static class BackupServices
{
    public static IServiceCollection AddBackups(this IServiceCollection services)
    {
        services.TryAddSingleton<ITableScan, TableScan>();
        services.TryAddSingleton<IBackupFiles, BackupContainer>();
        return services.AddSingleton<WholeTables>().AddSingleton<BookCheck>().AddSingleton<PartitionCopier>().AddSingleton<Backup>()
            .AddSingleton<PayoutReplay>().AddSingleton<Restore>();
    }
}
