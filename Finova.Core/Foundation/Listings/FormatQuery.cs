using System.ComponentModel;

namespace Finova.Core.Foundation;

public enum TableFormat { Csv, Xlsx }

/// <summary>What an export takes besides its list's filters.</summary>
public sealed class FormatQuery : Request
{
    [Description("The default is `csv`.")]
    public TableFormat? Format { get; init; }
}
