using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Google.OrTools.LinearSolver;

namespace Windfall.Markets.Solving;

/// <summary>Says in a user's words why the native part of OR-Tools does not load.</summary>
internal static partial class SolverCheck
{
    private const string Wrapper = "google-ortools-native";

    private static string Remedy => OperatingSystem.IsWindows()
        ? "Install the Microsoft Visual C++ Redistributable (x64), and if that does not help, Windfall again."
        : "Install Windfall again, from a package for this platform. On Linux it needs glibc and libstdc++.";

    /// <summary>Loads the solvers. Null if that works.</summary>
    public static string? FindProblem()
    {
        try
        {
            Solver.CreateSolver("GLOP")?.Dispose();
            return null;
        }
        catch (Exception exception) when (Explain(exception) is { } problem)
        {
            return problem;
        }
    }

    /// <summary>Null if the exception has another cause.</summary>
    public static string? Explain(Exception exception) => exception.GetBaseException() switch
    {
        DllNotFoundException or BadImageFormatException or EntryPointNotFoundException when exception.ToString().Contains("OrTools", StringComparison.OrdinalIgnoreCase) =>
            $"The solver library {Culprit(exception.GetBaseException().Message)} of OR-Tools is missing or cannot be loaded on {RuntimeInformation.RuntimeIdentifier}. {Remedy}",
        _ => null,
    };

    /// <summary>The loader lists every place where it sought the wrapper, and among them any library that the wrapper lacks.</summary>
    private static string Culprit(string loaderMessage) => Unloadable().Matches(loaderMessage).Select(match => match.Groups["library"].Value)
        .FirstOrDefault(library => !library.Contains(Wrapper, StringComparison.Ordinal), Wrapper);

    [GeneratedRegex(@"^(?:.*/)?(?<library>[^/\s:]+\.so[.\d]*): |Library not loaded: (?:\S*/)?(?<library>\S+)", RegexOptions.Multiline)]
    private static partial Regex Unloadable();
}
