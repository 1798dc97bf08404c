namespace Windfall.Markets.Designs;

/// <summary>A market cannot be cleared or balanced. Whoever knows the hour and scenario adds them to the cause.</summary>
public sealed class ClearingException(string message) : Exception(message);
