namespace Windfall.Markets.Studies;

/// <summary>What a participant truly is. A property that is null takes the default of its study key.</summary>
public abstract record Participant : IChecked
{
    private protected Participant()
    {
    }

    [Key("Its name, unique across all participants.")]
    public required string Id { get; init; }

    [Key("Where it is connected. Needed with lines.")]
    public string? Bus { get; init; }

    [Key("The firm that it belongs to: a name that is no participant's id.")]
    public string? Owner { get; init; }

    [Key("Uncertain-pays: expected long imbalance as a share of its quantity. Default: from its history or error model.", Values.NotNegative)]
    public double? UncertaintyUp { get; init; }

    [Key("Uncertain-pays: expected short imbalance as a share of its quantity. Default: from its history or error model.", Values.NotNegative)]
    public double? UncertaintyDown { get; init; }

    [Key("Uncertain-pays: the least surplus after paying for cover.", Values.NotNegative)]
    public Hourly MinSurplus { get; init; } = Hourly.Zero;

    internal abstract ParticipantKind Kind { get; }

    /// <summary>Whether what it pays counts as consumers' payment.</summary>
    internal virtual bool IsConsumer => false;

    /// <summary>The key that ties its periods together: an empty one if its very kind does, and null if none does.</summary>
    internal virtual string? LinkingKey => null;

    void IChecked.Check(KeyPath path, Findings found) => Check(path, found);

    /// <summary>The rules between its keys.</summary>
    private protected virtual void Check(KeyPath path, Findings found)
    {
    }
}
