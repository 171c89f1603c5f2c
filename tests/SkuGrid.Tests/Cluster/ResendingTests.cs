using Microsoft.Extensions.Time.Testing;
using SkuGrid.Grains;

namespace SkuGrid.Tests.Cluster;

public sealed class ResendingTests
{
    private readonly FakeTimeProvider time = new();
    private readonly List<TaskCompletionSource<string>> calls = [];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_call_without_an_answer_is_made_again_and_either_may_answer(int answering)
    {
        Task<string> asking = Resending.UntilAnsweredAsync(Call, time);
        time.Advance(TimeSpan.FromSeconds(7));
        Assert.Single(calls);

        time.Advance(TimeSpan.FromSeconds(1));
        await ChildProcess.Until(() => Task.FromResult(calls.Count == 2), () => "a second call");
        calls[answering].SetResult("answer");
        Assert.Equal("answer", await asking);
    }

    [Fact]
    public async Task A_call_that_times_out_by_itself_is_not_made_again()
    {
        Task<string> asking = Resending.UntilAnsweredAsync(Call, time);
        calls[0].SetException(new TimeoutException("of the call"));

        TimeoutException error = await Assert.ThrowsAsync<TimeoutException>(() => asking);
        Assert.Equal("of the call", error.Message);
        Assert.Single(calls);
    }

    private Task<string> Call()
    {
        var call = new TaskCompletionSource<string>();
        calls.Add(call);
        return call.Task;
    }
}
