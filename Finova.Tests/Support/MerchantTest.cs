namespace Finova.Tests.Support;

/// <summary>Gives each test a merchant of its own on the shared runner.</summary>
public abstract class MerchantTest : IAsyncLifetime
{
    protected Merchant School { get; private set; }

    protected Api Api => School.Api;

    protected Receiver Receiver => School.Receiver;

    public async Task InitializeAsync() => School = await Merchant.CreateAsync();

    public async Task DisposeAsync()
    {
        if (School is not null)
            await School.DisposeAsync();
    }
}
