namespace Finova.Tests.Support;

/// <summary>Gives each test a merchant of its own on the shared runner, or on the class fixture that is passed in.</summary>
public abstract class MerchantTest(OwnRunner own = null) : IAsyncLifetime
{
    protected Merchant School { get; private set; }

    protected Api Api => School.Api;

    protected Receiver Receiver => School.Receiver;

    public async Task InitializeAsync() => School = await Merchant.CreateAsync(own?.Runner);

    public async Task DisposeAsync()
    {
        if (School is not null)
            await School.DisposeAsync();
    }
}
