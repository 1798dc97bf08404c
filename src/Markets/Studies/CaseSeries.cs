namespace Windfall.Markets.Studies;

/// <summary>Finds the figures that vary by period.</summary>
internal static class CaseSeries
{
    /// <summary>Levers by period count only where nothing else varies, since their lists may also be as long as the run.</summary>
    public static List<Hourly> Series(this MarketCase source) =>
        SeriesIn(source) is [_, ..] found
            ? found
            : SeriesIn(source.Strategies.Values.Select(strategy => new object?[] { strategy.LeversByPeriod, strategy.StepMarkups })
                .ToList());

    public static List<Hourly> Series(this Participant participant) => SeriesIn(participant);

    /// <summary>Whether the figure is ever above zero.</summary>
    public static bool IsEverPositive(this Hourly? figure)
    {
        foreach (double value in figure is null ? [] : figure.IsConstant ? [figure[0]] : figure.Values)
        {
            if (value > 0)
            {
                return true;
            }
        }

        return false;
    }

    private static List<Hourly> SeriesIn(object record)
    {
        List<Hourly> found = [];
        StudyKey.Visit(record, value =>
        {
            if (value is Hourly { IsConstant: false } series)
            {
                found.Add(series);
            }
        });
        return found;
    }
}
