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

    /// <summary>Null unless the player chooses by period.</summary>
    public Interval? Periods => Choice.Axis.Period is int first ? new(first, Places.Length) : null;

    /// <summary>Those that have room to move.</summary>
    /// <param name="periods">Null for levers that move all periods alike.</param>
    public static SearchLever[] Of(Player player, Interval? periods = null)
    {
        bool IsMoved(Choice choice) =>
            choice.Width > 0 && (periods is not { } run || (choice.Axis.Period >= run.First && choice.Axis.Period < run.End));

        return
        [
            .. player.Choices.Index()
                .Where(choice => IsMoved(choice.Item))
                .GroupBy(choice => choice.Item.Key)
                .Select(same => new SearchLever(same.First().Item, [.. same.Select(choice => choice.Index)])),
        ];
    }

    public double ValueIn(Move move) => move.Values[Places[0]];

    public Move Set(Move move, double value) => SetBeyondRange(move, Choice.Clamp(value));

    public Move SetBeyondRange(Move move, double value)
    {
        double[] values = [.. move.Values];
        foreach (int place in Places)
        {
            values[place] = value;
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
