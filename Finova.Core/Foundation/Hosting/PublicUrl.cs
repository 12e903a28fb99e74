namespace Finova.Core.Foundation;

/// <summary>Where others reach this Finova. The local runner knows that only once it has its port.</summary>
public sealed class PublicUrl(Func<Uri> root)
{
    public string Of(string path) => root().AbsoluteUri.TrimEnd('/') + path;
}
