namespace Windfall.Markets.Games;

/// <summary>The moves that shifting some levers by the same amount leads to. A place on it is the value of the first lever.</summary>
internal sealed class MoveLine : IEquatable<MoveLine>
{
    /// <summary>Sums of prices are rounded to this many decimals, so that the same move is never tried twice for its last bit.</summary>
    public const int Decimals = 9;

    /// <summary>How far a candidate lies from a breakpoint: beyond what solvers take for a tie, and too little to matter.</summary>
    public const double Hair = 1e-4;

    private readonly double[] _offsets;

    public MoveLine(Move through, params SearchLever[] levers)
        : this(through, levers, double.NegativeInfinity, double.PositiveInfinity)
    {
    }

    private MoveLine(Move through, SearchLever[] levers, double from, double to)
    {
        Levers = levers;
        _offsets = Array.ConvertAll(levers, lever => lever.ValueIn(through) - levers[0].ValueIn(through));
        Low = levers.Zip(_offsets, (lever, offset) => lever.Low - offset).Append(from).Max();
        High = levers.Zip(_offsets, (lever, offset) => lever.High - offset).Append(to).Min();
        Start = Shifted(through, Low);
        IsPart = double.IsFinite(to - from);
    }

    public SearchLever[] Levers { get; }

    public Lever Lever => Levers[0].Lever;

    public double Low { get; }

    public double High { get; }

    public Move Start { get; }

    /// <summary>Whether it is a short stretch of a longer line.</summary>
    public bool IsPart { get; }

    /// <summary>The move at place 0, even if that lies beyond its ends.</summary>
    public Move Origin => Levers.Index().Aggregate(Start, (move, lever) => lever.Item.SetBeyondRange(move, _offsets[lever.Index]));

    /// <summary>Null unless the player has just one lever to move.</summary>
    public static MoveLine? OnlyOneOf(Player player) =>
        player.Free is null && SearchLever.Of(player) is [{ Places.Length: 1 } only] ? new(player.Truth, only) : null;

    public MoveLine Around(double place, double reach) => new(Start, Levers, place - reach, place + reach);

    public double PlaceOf(Move move) => Levers[0].ValueIn(move);

    public Move At(double place) => Shifted(Start, place);

    /// <summary>The places on either side of some breakpoints, in order.</summary>
    public double[] SidesOf(IEnumerable<double> breakpoints) =>
        [.. breakpoints.SelectMany(place => (double[])[place - Hair, place + Hair]).Select(Clamp).Distinct().Order()];

    public double Clamp(double place) => Math.Clamp(place, Low, High);

    public bool Equals(MoveLine? other) =>
        other is not null && Start.Equals(other.Start) && High == other.High && Levers.AsSpan().SequenceEqual(other.Levers);

    public override bool Equals(object? obj) => Equals(obj as MoveLine);

    public override int GetHashCode() => HashCode.Combine(Start, Levers[0], Levers.Length);

    private Move Shifted(Move move, double place)
    {
        foreach (var (index, lever) in Levers.Index())
        {
            move = lever.Set(move, Math.Round(place + _offsets[index], Math.Max(Decimals, lever.Choice.Decimals)));
        }

        return move;
    }
}
