namespace Windfall.Markets.Games;

/// <summary>One of a player's levers as a search moves it: in some periods, or in all of them, alike.</summary>
/// <param name="Choice">That of its first period.</param>
/// <param name="Places">Among the player's choices.</param>
internal sealed record SearchLever(Choice Choice, int[] Places)
{
    public double Low => Choice.Low;

    public double High => Choice.High;

    public double Width => Choice.Width;

    public Lever Lever => Choice.Axis.Lever;

    /// <summary>Those whose choices it moves. Its places go by holder, then period.</summary>
    public int[] Holders { get; init; } = [Choice.Axis.Holder];

    /// <summary>For an amount that the holders share: each place's part of it.</summary>
    public Func<double, double[]>? Split { get; init; }

    /// <summary>Null unless the player chooses by period.</summary>
    public Interval? Periods => Choice.Axis.Period is int first ? new(first, PlacesOfHolder) : null;

    private int PlacesOfHolder => Places.Length / Holders.Length;

    /// <summary>Those that have room to move. One markup on all their units stands for free offers.</summary>
    /// <param name="periods">Null for levers that move all periods alike.</param>
    public static SearchLever[] Of(Player player, Interval? periods = null)
    {
        bool IsMoved(Choice choice) =>
            choice.Width > 0 && (periods is not { } run || (choice.Axis.Period >= run.First && choice.Axis.Period < run.End));

        var moved = player.Choices.Index().Where(choice => IsMoved(choice.Item)).ToLookup(choice => choice.Item.IsFree);
        var ranged = moved[false]
            .GroupBy(choice => choice.Item.Key)
            .Select(same => new SearchLever(same.First().Item, [.. same.Select(choice => choice.Index)]));
        int[] markups =
            [.. moved[true].Where(choice => choice.Item.Axis is { Lever: Lever.Markup, Step: null }).Select(choice => choice.Index)];
        if (markups.Length == 0 || player.Free!.HighestMarkup == 0)
        {
            return [.. ranged];
        }

        var markup = player.Choices[markups[0]] with { Key = Levers.KeyOf(Lever.Markup), Low = 0 };
        return [new(markup, markups) { Holders = player.Free.Units }, .. ranged];
    }

    public double ValueIn(Move move) => Split is null
        ? move.Values[Places[0]]
        : Math.Round(Holders.Select((_, holder) => move.Values[Places[holder * PlacesOfHolder]]).Sum(), MoveLine.Decimals);

    public Move Set(Move move, double value) => SetBeyondRange(move, Choice.Clamp(value));

    public Move SetBeyondRange(Move move, double value)
    {
        double[] values = [.. move.Values];
        double[]? parts = Split?.Invoke(value);
        for (int place = 0; place < Places.Length; place++)
        {
            values[Places[place]] = parts?[place] ?? value;
        }

        return new(values);
    }

    public double Round(double value) => Choice.Clamp(Math.Round(value, Choice.Decimals));

    /// <summary>Evenly spaced values, from one end to the other.</summary>
    public IEnumerable<double> Along(int steps) =>
        [Low, .. Enumerable.Range(1, steps - 1).Select(step => Round(Low + Width * step / steps)), High];

    public bool Equals(SearchLever? other) => other is not null && Places.AsSpan().SequenceEqual(other.Places);

    public override int GetHashCode() => HashCode.Combine(Places[0], Places.Length);
}
