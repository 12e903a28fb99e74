using System.Security.Cryptography;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Web;

/// <summary>The step between a form and its action: shows the effect, and takes an SMS code if one is needed.</summary>
public sealed class Questions(SmsCodes codes, SharedProtection protection, Clock clock)
{
    private const string PasswordField = "password";

    private static readonly Confirmation AboutSlips = new("Is this right?", "If not, go back and change it.");

    /// <summary>Gives what to ask, or null if the action may go ahead.</summary>
    /// <param name="confirm">Null for a form that asks only about likely slips.</param>
    public async Task<Result<Asking?>> AskAsync(Visit visit, Confirmation? confirm, Func<Visit, Task<Result<Outcome>>> act)
    {
        var isConfirmed = visit.Typed.ContainsKey(Confirmation.Field);
        var slips = isConfirmed ? [] : Slips.In(visit.Typed, clock.Now);
        if (confirm is null) return slips is [] ? null : new Asking(AboutSlips, slips, Sight.AllIn(visit.Typed));

        Unseal(visit);
        var needsCode = !visit.Session!.SignIn.HasFreshCodeAt(clock.Now) && await confirm.NeedsCodeAsync(visit);
        if (needsCode && visit.Typed[Asking.CodeField].ToString() is not "" and var typed)
        {
            visit.Refusal = (await codes.CheckAsync(visit.Session, typed)).Refusal;
            needsCode = visit.Refusal is not null;
        }

        if (!needsCode && (isConfirmed || (confirm.IsOnlyForCode && slips is []))) return (Asking?)null;
        if (!(await confirm.AskAsync(visit, act)).IsOk(out var asking, out var refusal)) return refusal;
        if (needsCode && (await codes.SendAsync(visit.Session, onlyIfNone: true)).Refusal is { } unsent) return unsent;
        return asking with
        {
            Confirmation = confirm.IsOnlyForCode && !needsCode ? AboutSlips : asking.Confirmation,
            Effects = [.. slips, .. asking.Effects],
            NeedsCode = needsCode,
            Seen = asking.Seen.Count > 0 ? asking.Seen : Sight.AllIn(visit.Typed),
            SealedPassword = visit.Typed.TryGetValue(PasswordField, out var password) ? ProtectorOf(visit).Protect(password.ToString())
                : null,
        };
    }

    private void Unseal(Visit visit)
    {
        if (!visit.Typed.TryGetValue(Asking.SealedField, out var sealedPassword)) return;
        var fields = visit.Typed.ToDictionary();
        try
        {
            fields[PasswordField] = ProtectorOf(visit).Unprotect(sealedPassword.ToString());
        }
        catch (CryptographicException)
        {
            // The form then says that its password is missing.
        }

        visit.Typed = new FormCollection(fields);
    }

    private IDataProtector ProtectorOf(Visit visit) => protection.CreateProtector($"typed {visit.Session!.SignIn.Id}");
}
