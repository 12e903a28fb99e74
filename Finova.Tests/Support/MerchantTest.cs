namespace Finova.Tests.Support;

/// <summary>Gives each test a merchant of its own on the shared runner in memory, or on the class fixture that is passed in.</summary>
public abstract class MerchantTest(OwnRunner own = null) : IAsyncLifetime
{
    protected Merchant School { get; private set; }

    protected Api Api => School.Api;

    protected Receiver Receiver => School.Receiver;

    public async Task InitializeAsync() => School = await Merchant.CreateAsync(await RunnerAsync());

    public async Task DisposeAsync()
    {
        if (School is not null)
            await School.DisposeAsync();
    }

    protected virtual Task<RunningApp> RunnerAsync() => Task.FromResult(own?.Runner);
}

/// <summary>The same on the shared real process, with Azurite and the Durable engine.</summary>
public abstract class WiringTest : MerchantTest
{
    protected override async Task<RunningApp> RunnerAsync() => await SharedRunner.GetProcessAsync();
}
