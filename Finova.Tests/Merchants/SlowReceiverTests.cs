using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Merchants;

/// <summary>Waits out the real ten-second limit, so it is a class of its own and overlaps the others.</summary>
public sealed class SlowReceiverTests : MerchantTest
{
    [Fact]
    public async Task A_reply_that_drips_for_ever_is_cut_off_and_a_silent_receiver_is_tried_again()
    {
        await using var silent = await Merchant.CreateAsync();
        silent.Receiver.Hang();
        var hungUp = new TaskCompletionSource<TimeSpan>();
        Receiver.Script = async (request, http) =>
        {
            http.RequestAborted.Register(() => hungUp.TrySetResult(DateTimeOffset.UtcNow - request.At));
            for (var bytes = 0; bytes < 100; bytes++)
            {
                await http.Response.WriteAsync("x", http.RequestAborted);
                await Task.Delay(3000, http.RequestAborted);
            }
        };

        await School.Pay(await School.Issue());
        var payment = await silent.Pay(await silent.Issue());
        await silent.Receiver.Request();
        silent.Receiver.Answer(200);

        // The margin is for a busy machine to notice the closed connection.
        Assert.InRange((await hungUp.Task.WaitAsync(TimeSpan.FromSeconds(60))).TotalSeconds, 0, 13);
        Assert.Equal([null, "200"], (await silent.Webhook(payment)).Items("attempts").Select(attempt => attempt["status_code"]));
        Assert.True(silent.Receiver.Requests[1].At - silent.Receiver.Requests[0].At > TimeSpan.FromSeconds(8));
    }
}
