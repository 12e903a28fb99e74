using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Api;

/// <summary>The files that are held against a bank's.</summary>
internal static class StatementDownloads
{
    private const int Wide = 40, Narrow = 12;

    /// <summary>Its first and last rows give the balances brought and carried forward, as a bank's do.</summary>
    public static IResult Statement(Statements statements, StatementPeriod period, TableFormat? format) =>
        new TableDownload<Line>(FormattableString.Invariant($"{period.Entity.Id}-statement-{period.From:O}-{period.To:O}"), format,
        [
            new("date", line => line.Day, Narrow),
            new("description", line => line.Description, Wide),
            new("reference", line => line.Of?.Reference, Wide),
            new("money_in", line => line.Of is { Change.IsPositive: true } ? line.Of.Change : null),
            new("money_out", line => line.Of is { Change.IsPositive: false } ? -line.Of.Change : null),
            new("balance", line => line.Balance),
            new("currency", _ => period.Currency.Code, Narrow),
            new("figure", line => line.Of?.Figure.Name(), Narrow),
            new("sequence", line => line.Of is null ? default(TableCell) : line.Of.Entry.Sequence, Narrow),
        ], statements.LinesAsync(period).Select(line => new Line(EastAfrica.DayOf(line.Entry.At), line.Description, line.Balance, line))
            .Prepend(new(period.From, "Opening balance", period.Opening)).Append(new(period.To, "Closing balance", period.Closing)));

    public static async Task<Result<IResult>> SettlementsAsync(PayoutFinder payouts, Realm realm, PayoutQuery query, TableFormat? format) =>
        (await payouts.ListAsync(realm, PayoutKind.Settlement, query)).Map(IResult (_) =>
            new TableDownload<Payout>($"settlements-{realm.Mode.Name()}", format,
        [
            new("id", payout => payout.Id.ToString(), Wide),
            new("date", payout => payout.Stamp.At),
            new("entity_id", payout => payout.EntityId!.Value),
            new("status", payout => payout.Status.Name(), Narrow),
            new("amount", payout => payout.Amount),
            new("brought_forward", payout => payout.Batch!.BroughtForward),
            new("carried_forward", payout => payout.Batch!.CarriedForward),
            new("reserve_held", payout => payout.Batch!.ReserveHeld),
            new("reserve_released", payout => payout.Batch!.ReserveReleased),
            new("currency", payout => payout.Amount.Currency.Code, Narrow),
            new("reference", payout => payout.Current.Reference, Wide),
            new("provider_reference", payout => payout.Current.ProviderReference, Wide),
            new("destination", payout => payout.Current.Destination?.BankAccountNumber ?? payout.Current.Destination?.Msisdn?.Value),
        ], Lists.AllAsync(query, async () => (await payouts.ListAsync(realm, PayoutKind.Settlement, query)).Value)));

    public static IResult Volumes(MonthlyVolumes volumes, Mode mode, DateOnly inMonth, TableFormat? format) =>
        new TableDownload<Volume>(FormattableString.Invariant($"volumes-{mode.Name()}-{inMonth:yyyy-MM}"), format,
        [
            new("account_id", volume => volume.Account.Id.Value),
            new("account", volume => volume.Account.Name, Wide),
            new("channel", volume => volume.Channel),
            new("count", volume => volume.Count, Narrow),
            new("value", volume => volume.Value),
            new("fees", volume => volume.Fees),
            new("currency", volume => volume.Value.Currency.Code, Narrow),
        ], volumes.OfAsync(mode, inMonth));

    private sealed record Line(DateOnly Day, string Description, Money Balance, StatementLine? Of = null);
}
