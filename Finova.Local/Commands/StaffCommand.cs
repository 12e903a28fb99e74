using System.CommandLine;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Local.Commands;

internal static class StaffCommand
{
    public static Command Define()
    {
        var email = new Argument<string>("email") { Description = "What they will sign in with." };
        var add = new Command(
            "add", "Add a staff user, and print a temporary password. This is how a deployment gets its first two. "
            + "All staff are told.") { email };
        Array.ForEach(StorageChoice.Own.Options, add.Add);
        add.SetAction(async (parsed, stopping) =>
        {
            if (!Email.Parse(parsed.GetRequiredValue(email)).IsOk(out var address, out _))
                throw new StartupException("Give an email address.");
            await using var ledger = await StorageChoice.Own.OpenToChangeAsync(parsed, stopping);
            var user = new NewUser
            {
                Email = address,
                Role = Role.Staff,
                Password = ledger.Get<Entropy>().Text(16),
                StaffRoles = Enum.GetValues<StaffRole>(),
            };
            if ((await ledger.Get<UserActions>()
                .AddAsync(AccountId.Platform, user,
                    Operation.Once(ledger.Get<Entropy>(), new Author("the command finova staff add", IsStaff: true)))).Refusal is not null)
            {
                throw new StartupException($"{address} already has a sign-in. Another staff user can reset it in the console.");
            }

            Console.WriteLine($"{address} can now sign in at /login, with the temporary password {user.Password}");
            Console.WriteLine("It lapses in 72 hours. They hold every role, and all staff are being told.");
            return ExitCode.Done;
        });
        return new Command("staff", "Manage Finova's own staff users.") { add };
    }
}
