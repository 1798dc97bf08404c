namespace Windfall.Markets.Games;

/// <summary>One number of a player's action, and its range.</summary>
/// <param name="Key">Its name in results.</param>
internal sealed record Choice(Axis Axis, string Key, double Low, double High)
{
    public double Width => High - Low;

    public bool IsPrice => Axis.Lever is not (Lever.Withhold or Lever.ShrinkDown or Lever.ShrinkUp);

    /// <summary>Values are rounded to between 1/20,000 and 1/2,000 of the range, so that they read well.</summary>
    public int Decimals => Width > 0 ? Math.Clamp(-(int)Math.Floor(Math.Log10(Width / 2000)), 0, MostDecimals) : MostDecimals;

    public static int MostDecimals => 15;

    /// <summary>What the study's strategies have for it.</summary>
    public double Written { get; init; }

    /// <summary>Whether it is part of free offers, and so no lever with a range of the user's.</summary>
    public bool IsFree { get; init; }

    /// <summary>Never a negative zero, which would be another move.</summary>
    public double Clamp(double value) => Math.Clamp(value, Low, High) + 0.0;
}

/// <summary>An owner, or a participant without one. It seeks the profit of all that it owns, and moves all their levers together.</summary>
internal sealed record Player(int Holder, string Id, Choice[] Choices)
{
    /// <summary>Null unless some of its offers are free.</summary>
    public FreeUnits? Free { get; init; }

    public Axis[] Axes => Array.ConvertAll(Choices, choice => choice.Axis);

    /// <summary>The place of its profit among the metrics.</summary>
    public int Profit => Metrics.IndexOf(Holder, ParticipantMetric.Profit);

    public bool ChoosesByPeriod => Choices[0].Axis.Period is not null;

    /// <summary>The move within its ranges that is nearest to the truth.</summary>
    public Move Truth => new(Array.ConvertAll(Choices, choice => choice.Clamp(0)));

    /// <summary>The move within its ranges that is nearest to its levers in the study.</summary>
    public Move Start => new(Array.ConvertAll(Choices, choice => choice.Clamp(choice.Written)));

    public IEnumerable<HeldAction> Held(TrialSetup written, Move move) =>
        new TableSide(Holder, Axes, [move.Kind], [move.Values]).Held(written, 0);

    /// <summary>The same player, choosing each lever anew for each period.</summary>
    public Player ByPeriod(TrialSetup written)
    {
        var choices =
            from choice in Choices
            from period in Enumerable.Range(0, written.Case.Periods)
            select WrittenIn(period, choice, written) with { Axis = choice.Axis with { Period = period } };
        return this with { Choices = [.. choices] };
    }

    /// <summary>The same player in a game that begins with a period.</summary>
    public Player From(int period, TrialSetup written) =>
        this with { Choices = Array.ConvertAll(Choices, choice => WrittenIn(period, choice, written)) };

    /// <summary>The move of <see cref="ByPeriod"/> that plays these in turn.</summary>
    public Move Join(IReadOnlyList<Move> byPeriod) =>
        new([.. Choices.SelectMany((_, place) => byPeriod.Select(move => move.Values[place]))]);

    /// <summary>In shares of each lever's range.</summary>
    public double Distance(Move one, Move other)
    {
        double distance = 0;
        for (int place = 0; place < Choices.Length; place++)
        {
            double width = Choices[place].Width;
            distance += width > 0 ? Math.Abs(one.Values[place] - other.Values[place]) / width : 0;
        }

        return distance;
    }

    /// <summary>By lever: a number, or a list if it chooses by period.</summary>
    public IReadOnlyDictionary<string, double> Describe(Move move)
    {
        if (!ChoosesByPeriod)
        {
            return Describe(move, period: 0);
        }

        var byLever = Choices.Index()
            .GroupBy(choice => choice.Item.Key)
            .Where(lever => lever.Any(choice => IsShown(choice.Item, move.Values[choice.Index])))
            .SelectMany(lever => lever)
            .GroupBy(choice => choice.Item.Key, choice => move.Values[choice.Index] + 0.0);
        return new LeversByPeriod(byLever.ToDictionary(lever => lever.Key, IReadOnlyList<double> (lever) => [.. lever]));
    }

    /// <summary>Its levers in one period.</summary>
    public IReadOnlyDictionary<string, double> Describe(Move move, int period) => Choices.Index()
        .Where(choice => (choice.Item.Axis.Period ?? period) == period && IsShown(choice.Item, move.Values[choice.Index]))
        .ToDictionary(choice => choice.Item.Key, choice => move.Values[choice.Index] + 0.0);

    /// <summary>A step's own markup is left out where neither the move nor the study has one.</summary>
    private static bool IsShown(Choice choice, double value) => choice.Axis.Step is null || value != 0 || choice.Written != 0;

    private static Choice WrittenIn(int period, Choice choice, TrialSetup written)
    {
        var axis = choice.Axis;
        return choice with
        {
            Written = axis.Step is int step
                ? written.StepMarkups(axis.Holder, period)?[step] ?? 0
                : written.FixedLevers(axis.Holder, period)[axis.Lever],
        };
    }
}
