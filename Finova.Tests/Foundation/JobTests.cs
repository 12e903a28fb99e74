using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Simulation;

namespace Finova.Tests.Foundation;

/// <summary>What holds for every kind of job.</summary>
public class JobTests
{
    private static readonly MerchantId School = new("SCHOOL");
    private readonly World _world = new(seed: 1);
    private readonly Tenant _school;
    private readonly BookId _book;

    public JobTests()
    {
        _school = new Tenant(_world, "school", new Payee(School, 0, 0, "daily", 0));
        _book = BookId.Of(new Realm(_school.Account, Mode.Live), School);
        _world.Host.StartSweeping();
    }

    private List<ExceptionCase> OpenCases => _world.Rows<ExceptionCase>(Table.Books, "case:").FindAll(found => found.Resolution is null);

    [Fact]
    public void Every_kind_of_job_has_a_handler_and_a_name_of_its_own()
    {
        var instance = new Instance(_world);
        Assert.Distinct(JobKinds.StoredNames.Values);
        Assert.All(JobKinds.StoredNames.Keys, kind => Assert.NotNull(instance.Get(typeof(IJobHandler<>).MakeGenericType(kind))));
    }

    [Fact]
    public void A_job_that_keeps_failing_reaches_staff_without_its_personal_data_and_its_case_ends_with_it()
    {
        // Its bill does not exist, so its handler throws.
        var bill = new ObjectId("bill", _book.Key, Stamp.Restore("1mc1nawxa83js9wvnvb1"));
        Start(new TextPayer(bill, PhoneNumber.Restore("+255712999888"), Language.Sw));
        _world.Time.Run(600);

        var stuck = Assert.Single(OpenCases);
        Assert.Equal(CaseReason.StuckJob, stuck.Reason);
        Assert.StartsWith("TextPayer keeps failing", stuck.Detail);
        Assert.DoesNotContain(_world.Log.Lines.Append(stuck.Detail), line => line.Contains("712999888"));

        _world.Commit(_book.Partition, [new Write(WriteKind.Delete, Assert.Single(Jobs()).RowKey)]);
        _world.Time.Run(60);
        Assert.Empty(OpenCases);
    }

    [Theory, InlineData("{"), InlineData("{}"), InlineData("""{"job": {"job": "from_a_later_release"}}""")]
    public void An_unreadable_job_reaches_staff_and_its_book_is_still_settled(string json)
    {
        _school.Collect(_world, School, shillings: 1000);
        _world.Time.Run(5);
        _world.Commit(_book.Partition, [new Write(WriteKind.Insert, $"job:{Stamp.Prefix(_world.Time.Now)}:damaged", json)]);

        _world.Lead = TimeSpan.FromDays(1);
        _world.Time.Run(120);

        Assert.Equal(PayoutStatus.Paid, Assert.Single(_world.Payouts(_book.Partition)).Status);
        Assert.StartsWith("A job cannot be read", Assert.Single(OpenCases).Detail);
    }

    [Fact]
    public void A_job_keeps_its_id_when_it_is_repeated()
    {
        _world.Machine.IsConfigured = false;
        _school.Collect(_world, School, shillings: 1000);
        _world.Time.Run(5);
        _world.Run(on =>
            on.Get<SettlementActions>().SettleNowAsync(_school.Owner(_world, Mode.Live), new NewSettlement { EntityId = School }));
        var before = Assert.Single(Jobs(), job => job.Job is DrivePayout);

        _world.Time.Run(120);

        var after = Assert.Single(Jobs(), job => job.Job is DrivePayout);
        Assert.Equal(before.Id, after.Id);
        Assert.True(after.DueAt > before.DueAt.AddSeconds(60));
    }

    [Fact]
    public void A_chase_of_a_slow_and_silent_aggregator_reaches_staff_after_twenty_queries()
    {
        var number = _school.Issue(_world, School, shillings: 1000);
        _world.Faults = Faults.OnlySlow;
        var validation = System.Text.Encoding.UTF8.GetBytes(new Sent(Mode.Live, "T1", number, 1000, IsSuccess: true).Body);

        _world.Run(on => on.Get<TipsIntake>().ValidateAsync(Mode.Live, validation, "req"));
        _world.Time.Run(1200);

        Assert.Equal((20, CaseReason.ProviderSilent), (_world.AggregatorQueries, Assert.Single(OpenCases).Reason));
    }

    [Fact]
    public void After_an_outage_of_the_books_one_sweep_drains_the_backlog_and_no_case_is_left()
    {
        var numbers = Enumerable.Range(0, 300).Select(_ => _school.Issue(_world, School, shillings: 1000)).ToList();
        _world.DownTable = Table.Books;
        foreach (var number in numbers) _world.Run(new Sent(Mode.Live, number, number, 1000, IsSuccess: true).ReachAsync);
        _world.Time.Run(100);

        _world.DownTable = null;
        _world.Time.Run(19);
        Assert.Equal(30_000_000, _world.Balance(_book.Partition, LedgerAccount.Available));

        _world.Time.Run(120);
        Assert.Empty(OpenCases);
        Assert.Equal(300, _world.Receivers.Seen.Count);
    }

    [Fact]
    public void A_webhook_is_delivered_when_its_worker_dies_between_booking_and_the_first_attempt()
    {
        _school.Collect(_world, School, shillings: 1000);
        _world.Time.Run(60);
        _school.Collect(_world, School, shillings: 1000);
        Assert.True(_world.Time.RunUntil(() => Jobs().Any(job => job.Job is DeliverWebhook), 5));

        _world.RestartAll();
        _world.Time.Run(120);

        Assert.Equal(2, _world.Receivers.Seen.Count);
    }

    [Fact]
    public void Work_in_test_mode_and_calls_to_providers_have_queues_of_their_own()
    {
        var (live, test) = (_book.Partition, BookId.Of(new Realm(_school.Account, Mode.Test), School).Partition);
        var alert = new TellOwners(_school.Account, "text");

        Assert.Equal(["jobs", "provider-jobs", "low-priority-jobs", "low-priority-jobs"],
            new (Partition, Job)[] { (live, new SettleRest()), (live, alert), (test, new SettleRest()), (test, alert) }
                .Select(one => JobQueues.QueueOf(one.Item1, one.Item2)));
    }

    private List<ScheduledJob> Jobs() => _world.Rows<ScheduledJob>(_book.Partition, ScheduledJob.Prefix);

    private void Start(Job job) => _world.Run(async on =>
    {
        await on.Get<Writer>().ChangeAsync(_book.Partition, transaction => transaction.Start(job));
        return default(Done);
    });
}
