namespace Windfall.Client.Presentation;

/// <summary>The difference of a figure between two points.</summary>
/// <param name="IsMeasured">False if its margin is only an upper bound.</param>
internal sealed record Gap(Amount Amount, bool IsMeasured = true);

/// <summary>Says which points of a sweep do best by a figure, and ranks none that cannot be told apart.</summary>
/// <param name="Subject">The figure, as it starts a sentence.</param>
/// <param name="Between">The figure at the first point less that at the second.</param>
internal sealed record Ranking(SweepLayout Sweep, string Subject, string Unit, Func<int, double> Mean, Func<int, int, Gap> Between)
{
    private const int MostNamed = 3;

    public bool LessIsBetter { get; init; }

    /// <summary>Whether each difference is the least of several.</summary>
    public bool GivesLeastLead { get; init; }

    /// <summary>A point that is praised is also said to shed load, if it does.</summary>
    public Shedding? Shedding { get; init; }

    /// <param name="withRunnerUp">Whether to give the lead over the next best, besides that over the worst.</param>
    public string Sentence(bool withRunnerUp)
    {
        // Rounded, so that the first of equal points leads and not the one that rounding error favours.
        int[] ranked = [.. Enumerable.Range(0, Sweep.Count).OrderBy(point => Math.Round(Mean(point), 5) * (LessIsBetter ? 1 : -1))];
        Gap Lead(int point) => Between(ranked[0], point);

        // A bound that is too wide does not undo a measured lead over a better point.
        bool leadsClearly = Lead(ranked[1]) is { IsMeasured: true, Amount.DiffersFromZero: true };
        int[] leaders = [.. ranked.Where(point => point == ranked[0] || (Lead(point) is { Amount.DiffersFromZero: false } gap && (gap.IsMeasured || !leadsClearly)))];
        bool areEqual = leaders.Skip(1).All(point => Lead(point).Amount.IsZero);
        int[] rest = [.. ranked.Except(leaders).Where(point => Lead(point).Amount.DiffersFromZero)];
        if (rest.Length == 0)
        {
            return areEqual ? $"{Subject} is the same at every point." : $"{Subject} differs between the points by no more than noise.";
        }

        var (best, side) = LessIsBetter ? ("lowest", "less") : ("highest", "more");
        string names = leaders.Length <= MostNamed ? Words.Points(Sweep, leaders) : $"{Sweep.Label(leaders[0])} and {Words.Count(leaders.Length - 1, "other point")}";
        string tie = leaders.Length == 1 ? "" : areEqual ? ", which tie" : ", which cannot be told apart";
        string Than(int point) => $"{(GivesLeastLead ? "at least " : "")}{Lead(point).Amount.Size} {$"{side} {Unit}".TrimEnd()} than with";
        string overWorst = $"{Than(rest[^1])} {Sweep.Label(rest[^1])}";
        string ranking = withRunnerUp && rest.Length > 1 && Lead(rest[0]).IsMeasured
            ? $"{Subject} is {best} with {names}{tie}: {Than(rest[0])} the next best, {Sweep.Label(rest[0])}, and {overWorst}."
            : $"{Subject} is {best} with {names}{tie}: {overWorst}.";
        return ranking + Shedding?.Remark(Sweep, leaders);
    }
}
