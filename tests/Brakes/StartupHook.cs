using Windfall.Brakes;

/// <summary>The runtime calls this before <c>Main</c> in a program whose <c>DOTNET_STARTUP_HOOKS</c> names this assembly. It must have this name, and no namespace.</summary>
internal static class StartupHook
{
    public static void Initialize() => Brake.FitToThisProcess();
}
