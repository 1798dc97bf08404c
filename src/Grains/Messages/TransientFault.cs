namespace Windfall.Grains.Messages;

internal static class TransientFault
{
    /// <summary>Whether the exception means that a silo, a connection or the storage is away, so that another try may work.</summary>
    public static bool Explains(Exception exception) => exception is TimeoutException or OrleansException;
}
