using Mono.Cecil;
using NetArchTest.Rules;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs;

namespace Windfall.Markets.Tests;

public class ArchitectureTests
{
    /// <summary>The folders of the domain. Each uses only those before it, and the files beside them come last.</summary>
    private static readonly string[] Layers =
    [
        "Core", "Studies", "Results", "Statistics", "Uncertainty", "Bids", "Solving", "Formulations", "Balancers", "Designs", "Strategies", "Cases", "Settlement", "Stages",
        "Experiments", "Games", "",
    ];

    /// <summary>Public types keep their namespaces wherever their files go.</summary>
    private static readonly Dictionary<string, string> Moved = new()
    {
        [nameof(ClearingException)] = "Core",
        [nameof(ParticipantKind)] = "Studies",
        [nameof(Lever)] = "Studies",
        [nameof(Levers)] = "Studies",
        [nameof(LeverAttribute)] = "Studies",
        [nameof(Clearing)] = "Bids",
        [nameof(Extensions)] = "Cases",
    };

    private static readonly Type[] Domain = [.. typeof(Bid).Assembly.GetTypes().Where(type => !type.IsNested && type.Namespace?.StartsWith("Windfall.", StringComparison.Ordinal) == true)];

    public static TheoryData<string> LowerLayers => [.. Layers.SkipLast(1)];

    [Fact]
    public void Every_type_is_in_a_layer() => Assert.All(Domain, type => Assert.Contains(LayerOf(type.Namespace, type.Name), Layers));

    [Theory]
    [MemberData(nameof(LowerLayers))]
    public void A_layer_uses_only_those_before_it(string layer)
    {
        string[] later = [.. Domain.Where(type => Array.IndexOf(Layers, LayerOf(type.Namespace, type.Name)) > Array.IndexOf(Layers, layer)).Select(type => type.FullName)];

        Assert.NotEmpty(TypesIn(layer).GetTypes());
        Assert.Empty(TypesIn(layer).ShouldNot().HaveDependencyOnAny(later).GetResult().FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}"));
    }

    [Fact]
    public void No_design_reads_the_truth_behind_a_bid()
    {
        static bool Reads(TypeDefinition type) => type.NestedTypes.Any(Reads) || type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            .Any(step => step.Operand is MethodReference { DeclaringType.Name: nameof(Bid), Name: "get_Forecast" or "get_Withheld" });

        Assert.Empty(TypesIn("Formulations", "Balancers", "Designs").Should().MeetCustomRule(type => !Reads(type)).GetResult().FailingTypes.Select(type => type.FullName));
    }

    [Fact]
    public void Each_lever_is_the_property_of_its_name() => Assert.All(Levers.All, lever =>
        Assert.Equal(1.0, typeof(Levers).GetProperty(lever.ToString()).GetValue(default(Levers).With(lever, 1))));

    private static string LayerOf(string space, string name) => Moved.GetValueOrDefault(name) ?? space.Split('.').ElementAtOrDefault(2) ?? "";

    private static string LayerOf(TypeDefinition type) => type.DeclaringType is { } outer ? LayerOf(outer) : LayerOf(type.Namespace, type.Name);

    private static PredicateList TypesIn(params string[] layers) => Types.InAssembly(typeof(Bid).Assembly).That().MeetCustomRule(type => layers.Contains(LayerOf(type)));
}
