using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Windfall.Inputs;
using Windfall.Markets.Studies;

namespace Windfall.Client.Tests.Packaging;

public class DependencyTests
{
    /// <summary>What each project may reference, directly or not.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Markets"] = [],
        ["Inputs"] = ["Markets"],
        ["Grains"] = ["Markets"],
        ["Silo"] = ["Grains", "Markets"],
        ["Library"] = ["Grains", "Inputs", "Markets"],
        ["Client"] = ["Library", "Grains", "Inputs", "Markets"],
    };

    [Fact]
    public void Projects_point_one_way()
    {
        string[] projects = [.. Directory.GetDirectories(Path.Combine(Programs.Repository, "src")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))];
        Assert.Equal(Allowed.Keys.Order(), projects.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(projects, project => Assert.Empty(
            XDocument.Load(project).Descendants("ProjectReference").Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include").Value))
                .Except(Allowed[Path.GetFileNameWithoutExtension(project)])));
    }

    [Fact]
    public void The_domain_touches_no_file_console_network_or_silo() => Assert.DoesNotContain(
        TypesUsedBy(typeof(WindfallJson).Assembly),
        type => Regex.IsMatch(type, @"^(Orleans|System\.Net|System\.Console$|System\.IO\.(File|Directory|Path)|System\.Diagnostics\.Process)"));

    [Fact]
    public void Readers_touch_no_silo_and_no_console()
    {
        string[] types = TypesUsedBy(typeof(StudyFile).Assembly);
        Assert.Contains(types, type => type.StartsWith("System.IO.File", StringComparison.Ordinal));
        Assert.DoesNotContain(types, type => Regex.IsMatch(type, @"^(Orleans|System\.Console$)"));
    }

    [Fact]
    public void Every_package_that_the_tool_ships_has_a_notice()
    {
        string[] noticed = [.. Regex.Matches(File.ReadAllText(Path.Combine(Programs.Repository, "THIRD-PARTY-NOTICES.md")), "`([^`]+)`").Select(name => name.Groups[1].Value)];
        using JsonDocument dependencies = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "windfall.deps.json")));
        string[] packages =
            [.. dependencies.RootElement.GetProperty("libraries").EnumerateObject().Where(library => library.Value.GetProperty("type").GetString() == "package").Select(library => library.Name.Split('/')[0])];

        Assert.Contains("Google.OrTools", packages);
        Assert.All(packages, package => Assert.Contains(noticed, name => $"{package}.".StartsWith($"{name}.", StringComparison.Ordinal)));
    }

    private static string[] TypesUsedBy(Assembly assembly)
    {
        using PEReader file = new(File.OpenRead(assembly.Location));
        MetadataReader metadata = file.GetMetadataReader();
        return [.. metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
    }
}
