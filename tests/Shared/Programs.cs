using System.Reflection;

namespace Windfall.Tests.Shared;

/// <summary>Where the repository and its built programs are.</summary>
internal static class Programs
{
    public static string Repository => Metadata("Repository");

    /// <summary>Windfall's own are those of this build, or the packed ones that <c>PACKED_PROGRAMS</c> names. Others are left to the search path.</summary>
    public static string Locate(string program) => program is "windfall" or "windfall-silo"
        ? Path.Combine(Environment.GetEnvironmentVariable("PACKED_PROGRAMS") ?? Metadata("Precompiled"), program, program)
        : program;

    private static string Metadata(string key) => typeof(Programs).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value;
}
