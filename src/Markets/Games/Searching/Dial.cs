namespace Windfall.Markets.Games.Searching;

/// <summary>What a search turns: one lever, in one period or in all of them alike.</summary>
/// <param name="Places">Among the player's choices.</param>
internal sealed record Dial(Choice Choice, int[] Places)
{
    public double Low => Choice.Low;

    public double High => Choice.High;

    public Lever Lever => Choice.Axis.Lever;

    /// <summary>Values are rounded to between 1/20,000 and 1/2,000 of the range, so that they read well.</summary>
    public int Decimals => DecimalsOf(Choice);

    /// <param name="period">Null for dials that move all periods alike.</param>
    public static Dial[] Of(Player player, int? period = null) =>
    [
        .. player.Choices.Index().Where(entry => entry.Item.Width > 0 && (period is null || entry.Item.Axis.Period == period))
            .GroupBy(entry => entry.Item.Key, (_, same) => new Dial(same.First().Item, [.. same.Select(entry => entry.Index)])),
    ];

    public static int DecimalsOf(Choice choice) => choice.Width > 0 ? Math.Clamp(-(int)Math.Floor(Math.Log10(choice.Width / 2000)), 0, 15) : 15;

    public static bool IsPrice(Lever lever) => lever is not (Lever.Withhold or Lever.ShrinkDown or Lever.ShrinkUp);

    public double Read(Move move) => move.Values[Places[0]];

    public Move Turn(Move move, double value)
    {
        double[] values = [.. move.Values];
        foreach (int place in Places)
        {
            values[place] = Math.Clamp(value, Low, High) + 0.0;
        }

        return new(values);
    }

    public double Round(double value) => Math.Clamp(Math.Round(value, Decimals), Low, High) + 0.0;

    public IEnumerable<double> Along(int steps) => Enumerable.Range(0, steps + 1).Select(step => step == 0 ? Low : step == steps ? High : Round(Low + Choice.Width * step / steps));
}

/// <summary>The moves that turning some dials by the same amount leads to. A place on it is the value of the first dial.</summary>
internal sealed class MoveLine
{
    /// <summary>Sums of prices are rounded to this many decimals, so that the same move is never tried twice for its last bit.</summary>
    public const int Decimals = 9;

    private readonly double[] _offsets;

    public MoveLine(Move through, params Dial[] dials)
    {
        (Dials, _offsets) = (dials, Array.ConvertAll(dials, dial => dial.Read(through) - dials[0].Read(through)));
        (Low, High) = (dials.Zip(_offsets, (dial, offset) => dial.Low - offset).Max(), dials.Zip(_offsets, (dial, offset) => dial.High - offset).Min());
        Start = through;
        Start = At(Low);
    }

    public Dial[] Dials { get; }

    public double Low { get; }

    public double High { get; }

    public Move Start { get; }

    public Move At(double place)
    {
        var move = Start;
        for (int dial = 0; dial < Dials.Length; dial++)
        {
            move = Dials[dial].Turn(move, Math.Round(place + _offsets[dial], Math.Max(Decimals, Dials[dial].Decimals)));
        }

        return move;
    }
}
