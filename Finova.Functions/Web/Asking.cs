namespace Finova.Functions.Web;

/// <summary>What the page that asks first shows.</summary>
/// <param name="Seen">All that the action would change, as it now is.</param>
public sealed record Asking(Confirmation Confirmation, IReadOnlyList<string> Effects, IReadOnlyList<Sight> Seen)
{
    public const string CodeField = "sms_code", PlanField = "plan", SealedField = "sealed_password";

    public bool NeedsCode { get; init; }

    /// <summary>Stands for the plan that is shown, and comes back with the answer.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>A password that was typed, encrypted so that the page does not hold it.</summary>
    public string? SealedPassword { get; init; }
}
