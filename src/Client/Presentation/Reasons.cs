namespace Windfall.Client.Presentation;

/// <summary>Says through what, when and where a player gains.</summary>
internal static class Reasons
{
    private const int Day = 24;

    /// <summary>"Mostly" means more than this share of what the gaining periods bring.</summary>
    private const double Most = 2.0 / 3;

    /// <summary>Below this share of a gain, what redispatch brings is a side effect.</summary>
    private const double LeastOfPattern = 0.01;

    private static readonly Dictionary<string, string> Sources = new()
    {
        ["price"] = "prices",
        ["volume"] = "the MWh traded",
        ["intraday"] = "intraday trade",
        ["make_whole"] = "make-whole payments",
        ["other"] = "premiums and charges",
    };

    public static string NameOf(string source) => Sources.GetValueOrDefault(source, source);

    /// <summary>Such as "96 % of it comes through prices, mostly from 14:00 to 20:00, when it fills CB-1."</summary>
    /// <param name="minutes">Of a period.</param>
    public static string Sentence(Explanation why, int minutes)
    {
        var (source, brings) = why.BySource.MaxBy(part => part.Value);
        double share = brings / why.BySource.Values.Sum();
        string through = share > 0.995 ? "All of it" : $"{Amount.Text(Math.Round(100 * share))} % of it";
        int HourOf(int period) => (int)(why.FirstHour + period * minutes / 60.0) % Day;

        int[] periods = [.. Enumerable.Range(0, why.ByPeriod.Count).Where(period => why.ByPeriod[period] > 0)];
        int hours = Math.Min(why.ByPeriod.Count * minutes / 60, Day);
        if (ShortestWindow(why, periods, HourOf, hours / 2) is not var (first, length))
        {
            string? lines = Filled(why, periods);
            return $"{through} comes through {NameOf(source)}{(lines is null ? "" : $", as it fills {lines}")}.";
        }

        string? filled = Filled(why, Array.FindAll(periods, period => (HourOf(period) - first + Day) % Day < length));
        return $"{through} comes through {NameOf(source)}, mostly from {first:00}:00 to {(first + length - 1) % Day + 1:00}:00"
            + (filled is null ? "." : $", when it fills {filled}.");
    }

    /// <summary>Names the game that a redispatch invites, after a space. Empty unless the player plays it.</summary>
    public static string RedispatchPattern(RedispatchedEnergy? energy, IReadOnlyDictionary<string, double>? bySource)
    {
        double brings = bySource?.GetValueOrDefault("redispatch") ?? 0;
        if (energy is null || new Amount(brings).IsZero || brings < LeastOfPattern * Math.Abs(bySource!.Values.Sum()))
        {
            return "";
        }

        (Amount Energy, string Words)[] patterns =
        [
            (new(energy.SoldAndMovedDown), "sells {0} MWh more that it is then paid not to produce"),
            (new(energy.HeldBackAndMovedUp), "holds back {0} MWh that redispatch then pays it more for"),
        ];
        string[] played = [.. patterns.Where(each => !each.Energy.IsZero).Select(each => string.Format(null, each.Words, each.Energy))];
        return played.Length > 0 ? $" It {Words.List(played)}: the inc-dec game." : "";
    }

    /// <summary>Hours of the day that bring most of the gain. Null if that takes more than so many.</summary>
    private static (int First, int Length)? ShortestWindow(Explanation why, int[] periods, Func<int, int> hourOf, int longest)
    {
        double[] byHour = new double[Day];
        Array.ForEach(periods, period => byHour[hourOf(period)] += why.ByPeriod[period]);
        for (int length = 1; length <= longest; length++)
        {
            double Brings(int first) => Enumerable.Range(first, length).Sum(hour => byHour[hour % Day]);
            int best = Enumerable.Range(0, Day).MaxBy(Brings);
            if (Brings(best) > Most * byHour.Sum())
            {
                return (best, length);
            }
        }

        return null;
    }

    /// <summary>The lines that the deviation fills in the periods that bring most of these periods' gain. Null if there are none.</summary>
    private static string? Filled(Explanation why, int[] periods)
    {
        double Brings(IEnumerable<int> some) => some.Sum(period => why.ByPeriod[period]);
        string[] lines =
            [.. why.Fills.Where(line => Brings(line.Value.Intersect(periods)) > Most * Brings(periods)).Select(line => line.Key)];
        return lines.Length > 0 ? Words.List(lines.Order(Names.Order)) : null;
    }
}
