using System.Diagnostics;

namespace Windfall.Cluster.Tests.Rig;

internal static class Wait
{
    /// <summary>Only to end a test that hangs.</summary>
    public static readonly TimeSpan Longest = TimeSpan.FromMinutes(3);

    public static Task UntilAsync(Func<bool> condition, Func<string> describe) => UntilAsync(() => Task.FromResult(condition()), describe);

    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> describe)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Longest)
            {
                Assert.Fail($"Gave up waiting. {describe()}");
            }

            // Most conditions ask a silo or Redis, which takes processor time from the programs under test.
            await Task.Delay(200);
        }
    }
}
