namespace Windfall.Markets.Studies;

public enum BlockSide
{
    Sell,
    Buy,
}

/// <summary>An order that is accepted at one ratio for a whole horizon.</summary>
public sealed record BlockOrder : Participant
{
    [Key("Whether it sells or buys.")]
    public BlockSide Side { get; init; }

    [Key("Its one price per MWh.")]
    public required double Price { get; init; }

    [Key("Its MW in each period.", Values.NotNegative)]
    public required Hourly Quantity { get; init; }

    [Key("The least ratio at which it may be accepted.", Values.Share)]
    public double MinAcceptance { get; init; } = 1;

    [Key("The id of a block whose ratio its own may not exceed.")]
    public string? Parent { get; init; }

    [Key("At most one block of a group is accepted.")]
    public string? Group { get; init; }

    internal override ParticipantKind Kind => ParticipantKind.Block;

    internal override bool IsConsumer => Side == BlockSide.Buy;

    internal override string LinkingKey => "";

    /// <summary>Its rules are about other blocks.</summary>
    internal static void CheckParents(IReadOnlyList<BlockOrder> blocks, Findings found)
    {
        var byId = blocks.DistinctBy(block => block.Id).ToDictionary(block => block.Id);
        HashSet<string> rooted = [];
        foreach (var (index, block) in blocks.Index().Where(row => row.Item.Parent is not null))
        {
            var path = KeyPath.Root["blocks"].Row(index, block.Id)["parent"];
            List<string> line = [block.Id];
            var parent = byId.GetValueOrDefault(block.Parent!);
            if (parent is null)
            {
                found.Add(path, $"no block has the id {Suggestion.Quote(block.Parent)}; {Suggestion.Hint(block.Parent!, byId.Keys)}");
            }

            for (; parent is not null && !rooted.Contains(parent.Id) && !line.Contains(parent.Id); parent = byId.GetValueOrDefault(parent.Parent ?? ""))
            {
                line.Add(parent.Id);
            }

            found.Require(parent is null || rooted.Contains(parent.Id), path, $"makes a cycle of parents: {string.Join(" → ", line.Take(10))} → {parent?.Id}");
            rooted.UnionWith(line);
        }
    }
}
