using Finova.Core.Foundation;
using Finova.Functions.Adapters;

namespace Finova.Tests.Adapters;

public sealed class FileVaultTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("finova-vault-");

    private string VaultFile => Path.Combine(_folder.FullName, "data", "secrets.json");

    /// <summary>A new instance each time, as another process would have.</summary>
    private FileVault Vault => new(VaultFile);

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_secret_outlives_the_instance_that_wrote_it()
    {
        Assert.Null(await Vault.ReadAsync("signing-1"));
        await Vault.WriteAsync("signing-1", "whsec_\"a\"\n💰");
        Assert.Equal("whsec_\"a\"\n💰", await Vault.ReadAsync("signing-1"));
        Assert.Null(await Vault.ReadAsync("signing-2"));
    }

    [Fact]
    public async Task Writers_that_race_lose_nothing()
    {
        await Task.WhenAll(Enumerable.Range(0, 24).Select(n => Task.Run(async () =>
        {
            await Vault.WriteAsync($"key-{n}", $"{n}");
            Assert.Equal($"{n}", await Vault.ReadAsync($"key-{n}"));
        })));
        for (var n = 0; n < 24; n++)
            Assert.Equal($"{n}", await Vault.ReadAsync($"key-{n}"));
    }

    [Fact]
    public async Task The_draft_of_a_killed_writer_harms_nothing_and_the_file_stays_private()
    {
        await Vault.WriteAsync("first", "1");
        await File.WriteAllTextAsync(VaultFile + ".new", """{"first":"1","sec""");
        Assert.Equal("1", await Vault.ReadAsync("first"));

        await Vault.WriteAsync("second", "2");
        Assert.Equal(("1", "2"), (await Vault.ReadAsync("first"), await Vault.ReadAsync("second")));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(VaultFile));
    }

    [Fact]
    public async Task A_damaged_file_is_reported_and_not_overwritten()
    {
        await Vault.WriteAsync("first", "1");
        await File.WriteAllTextAsync(VaultFile, """{"first":"1",""");
        await Assert.ThrowsAsync<UnavailableException>(() => Vault.ReadAsync("first"));
        await Assert.ThrowsAsync<UnavailableException>(() => Vault.WriteAsync("second", "2"));
        Assert.Equal("""{"first":"1",""", await File.ReadAllTextAsync(VaultFile));
    }

    [Theory, InlineData(""), InlineData("1st"), InlineData("key_1"), InlineData("Key"), InlineData("key\n")]
    public async Task A_name_that_Key_Vault_would_not_keep_is_refused(string name) =>
        await Assert.ThrowsAsync<ArgumentException>(() => Vault.WriteAsync(name, "1"));
}
