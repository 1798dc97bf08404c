using StackExchange.Redis;

namespace Windfall.Grains.Clustering;

/// <summary>A Redis at its memory limit still reads and deletes, but refuses every write.</summary>
internal static class RedisRoom
{
    public const string Full = "Redis is full: it has reached its maxmemory. Raise that, or remove runs with 'windfall cancel RUN --delete'.";

    /// <summary>Orleans passes on only the text of Redis's error.</summary>
    public static bool IsLacking(Exception exception) => exception.ToString().Contains("OOM command not allowed", StringComparison.Ordinal);

    /// <summary>Asks with a write that changes nothing, since INFO and CONFIG are often forbidden. False if Redis is away.</summary>
    public static async Task<bool> IsFullAsync(this IConnectionMultiplexer redis)
    {
        try
        {
            await redis.GetDatabase().StringSetAsync("windfall/room", "", when: When.Exists);
            return false;
        }
        catch (Exception exception) when (exception is RedisException or TimeoutException)
        {
            return IsLacking(exception);
        }
    }
}
