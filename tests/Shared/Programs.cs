using System.Reflection;

namespace Windfall.Tests.Shared;

/// <summary>Where the repository and its built programs are.</summary>
internal static class Programs
{
    public static string Repository => Metadata("Repository");

    /// <summary>Windfall's own are those of this build, or the packed ones that <c>PACKED_PROGRAMS</c> names. Others are left to the search path.</summary>
    public static string Locate(string program) => program switch
    {
        "windfall" or "windfall-silo" when Environment.GetEnvironmentVariable("PACKED_PROGRAMS") is { } packed => Path.Combine(packed, program, program),
        "windfall" => Path.Combine(Repository, "src", "Client", Metadata("Output"), program),
        "windfall-silo" => Path.Combine(Repository, "src", "Silo", Metadata("Output"), program),
        _ => program,
    };

    private static string Metadata(string key) => typeof(Programs).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value;
}
