using System.Reflection;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Microsoft.Extensions.Configuration;

namespace Finova.Functions;

public static partial class SettingsLoader
{
    /// <summary>A refusal has a sentence for each bad setting, which names it.</summary>
    public static Result<Settings> Load(IConfiguration configuration, Hosting hosting)
    {
        // A template cannot leave a setting out, so it writes an empty one, and that means unset.
        // A secret that was stored from a file usually ends in a line break.
        var given = configuration.GetSection("Finova").AsEnumerable().Where(setting => !string.IsNullOrWhiteSpace(setting.Value))
            .Select(setting => KeyValuePair.Create(setting.Key, setting.Value?.Trim())).ToList();
        if (given.Select(setting => setting.Key).FirstOrDefault(key => !Exists(key)) is { } unknown)
            return Refusal.BadValue($"{unknown.Replace(":", "__")} is not a setting: correct its name or unset it.");
        try
        {
            var settings = new ConfigurationBuilder().AddInMemoryCollection(given).Build().GetSection("Finova").Get<Settings>()
                ?? new Settings();
            return SettingsCheck.Problems(settings, hosting).ToList() is [_, ..] problems
                ? Refusal.BadValue(string.Join(' ', problems))
                : settings;
        }
        catch (InvalidOperationException bad) when (SettingName().Match(bad.Message) is { Success: true } name)
        {
            return Refusal.BadValue($"The value of {name.Value.Replace(":", "__")} cannot be read: correct it or unset it.");
        }
    }

    private static bool Exists(string key) => key.Split(':').Skip(1).Aggregate((Type?)typeof(Settings), (type, name) =>
        type?.GetProperty(name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase)?.PropertyType) is not null;

    [GeneratedRegex(@"Finova(:\w+)+", RegexOptions.IgnoreCase)]
    private static partial Regex SettingName();
}
