using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

public abstract record CaseAction(Mode Mode, ObjectId CaseId) : StaffAction
{
    public override Partition Partition => BookId.Suspense(Mode).Partition;

    public override string Subject => CaseId.ToString();
}

[StoredAs("assign_case")]
public sealed record AssignCase(Mode Mode, ObjectId CaseId, LipaNumber Number) : CaseAction(Mode, CaseId);

[StoredAs("refund_case")]
public sealed record RefundCase(Mode Mode, ObjectId CaseId) : CaseAction(Mode, CaseId);

[StoredAs("book_case")]
public sealed record BookCase(Mode Mode, ObjectId CaseId, int OnStatement) : CaseAction(Mode, CaseId);

[StoredAs("reverse_case")]
public sealed record ReverseCase(Mode Mode, ObjectId CaseId, string Note) : CaseAction(Mode, CaseId);

[StoredAs("book_statement_row")]
public sealed record BookStatementRow(Mode Mode, Stamp RunId, FindingPlace Place, int Row) : StaffAction
{
    public override Partition Partition => BookId.Suspense(Mode).Partition;
}

/// <summary>Money that has come in, or is said to have, and that is on no bill.</summary>
[Service]
public sealed class CasePlans(
    CaseActions cases, BillFinder bills, AccountActions accounts, ReconciliationActions runs, StatementActions statements,
    Arrivals arrivals)
    : IStaffPlanner<AssignCase>, IStaffPlanner<RefundCase>, IStaffPlanner<BookCase>, IStaffPlanner<ReverseCase>,
    IStaffPlanner<BookStatementRow>
{
    public Task<Result<Plan>> PlanAsync(AssignCase action, IRows rows) => PlanAsync(action, rows, async found =>
    {
        if (found.Held is not { } held) return CaseActions.HoldsNothing;
        if (await bills.FindAsync(action.Mode, action.Number) is not var (_, bill))
            return Refusal.BadField("alias", $"is not a {action.Mode.Name()} Lipa Number");
        if (held.Currency != bill.Currency)
            return Refusal.BadField("alias", $"is a bill in {bill.Currency}, and this money is in {held.Currency}");
        return Plan.Of($"Assign {held.Written}", [About(found), await WhereToAsync(action.Mode, action.Number.Value)],
            operation => cases.AssignAsync(action.Mode, found.Id, action.Number, operation));
    });

    public Task<Result<Plan>> PlanAsync(RefundCase action, IRows rows) => PlanAsync(action, rows, found => Task.FromResult<Result<Plan>>(
        found.Held is not { } held ? CaseActions.HoldsNothing
        : Plan.Of($"Refund {held.RoundDownToPayable().Written}",
            [About(found), found.Remittance!.Phone is { } phone ? $"It goes back to {phone}."
                : "It came with no phone, so it waits for staff to give a wallet."],
            operation => cases.RefundAsync(action.Mode, found.Id, operation))));

    public Task<Result<Plan>> PlanAsync(BookCase action, IRows rows) => PlanAsync(action, rows, async found =>
        !(await cases.BillThatLacksAsync(found, action.OnStatement)).IsOk(out var bill, out var refusal) ? refusal
        : Plan.Of($"Book a second payment of {found.Unbooked!.Remittance.Money?.Written}",
            [$"The statements are said to show {action.OnStatement} of this amount.", await WhereToAsync(action.Mode, bill.Number.Value)],
            operation => cases.BookApartAsync(action.Mode, found.Id, action.OnStatement, operation)));

    public Task<Result<Plan>> PlanAsync(ReverseCase action, IRows rows) => PlanAsync(action, rows, found => Task.FromResult<Result<Plan>>(
        found is not { Reason: CaseReason.TransidMismatch, Held: { } held } ? CaseActions.NotMismatch
        : Plan.Of($"Take {held.Written} out of the books",
            [About(found), "It is reversed as money that never arrived. The first payment with that transid stands.",
                $"The reason is “{action.Note}”."],
            operation => cases.ReverseAsync(action.Mode, found.Id, action.Note, operation))));

    public async Task<Result<Plan>> PlanAsync(BookStatementRow action, IRows rows)
    {
        if (!(await runs.FindAsync(action.Mode, action.RunId)).IsOk(out var run, out var refusal)) return refusal;
        if (!(await statements.FindAsync(run, action.Place, action.Row)).IsOk(out var finding, out refusal)) return refusal;
        var says = finding.Row!.Says!;
        return Plan.Of($"Book {says.Money!.Written} from a statement",
        [
            $"Row {action.Row} of {run.FileName}, uploaded by {run.By}, says that {says.Transid} paid {says.Money.Written}. "
            + "Finova was never notified of it.",
            await WhereToAsync(action.Mode, says.Number),
            "Check it against the aggregator's own portal, and not against this file.",
        ], operation => statements.BookAsync(run, finding, operation.By.RequestId ?? "")) with
        {
            NeedsSecondPerson = action.Mode == Mode.Live,
            IsDone = await arrivals.FindAsync(action.Mode, says.Transid) is not null,
        };
    }

    private static string About(ExceptionCase found) =>
        $"{found.Held?.Written} came to {found.Remittance?.Number} from {found.Remittance?.Phone?.Value ?? "no phone"}, "
        + $"as {found.Remittance?.Transid}.";

    private static async Task<Result<Plan>> PlanAsync(CaseAction action, IRows rows, Func<ExceptionCase, Task<Result<Plan>>> plan) =>
        !(await CaseActions.ReadOpenAsync(rows, action.CaseId)).IsOk(out var found, out var refusal) ? refusal
        : (await plan(found)).Map(made => made with { NeedsSecondPerson = action.Mode == Mode.Live, Revision = $"{found.TimesOpened}" });

    private async Task<string> WhereToAsync(Mode mode, string number) =>
        LipaNumber.Parse(number).IsOk(out var parsed, out _) && await bills.FindAsync(mode, parsed) is var (book, bill)
            ? $"It goes to {bill.PayeeName}, of {(await accounts.FindAsync(book.Realm.Account))!.Name}: Lipa Number {bill.Number}, "
                + $"{bill.Name}, {bill.Memo}, with {bill.AmountDue.Written} due."
            : $"No bill has the number {number}, so it goes to the exception queue.";
}
