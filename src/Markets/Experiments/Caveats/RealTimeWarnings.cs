namespace Windfall.Markets.Experiments.Caveats;

/// <summary>Finds keys of intraday trade and real time that do less than they seem to.</summary>
internal static class RealTimeWarnings
{
    public const string StrainedStore =
        "Activation would have emptied or overfilled a store, whose energy is made good outside the model. "
        + "Set settlement.store_levels: tracked to have its level limit it.";

    public static IEnumerable<string> Of(PreparedCase prepared, IReadOnlyList<PreparedCase> sweep)
    {
        var source = prepared.Source;
        if ((source.Uses(Lever.IntradayMarkup) || source.Uses(Lever.IntradayWithhold)) && sweep.All(point => point.Source.Intraday is null))
        {
            yield return "intraday_markup and intraday_withhold do nothing without an intraday section.";
        }

        if (source.Intraday is not null && prepared.Design.IsLightRobust && (source.Market.Rho ?? source.Market.Robustness) > 0)
        {
            yield return "The intraday auction takes the wind that a light robust design holds back, while reserve stays as it was bought. "
                + "That undoes the design's caution, even without news.";
        }

        bool drawsMore = prepared.Weather.Tripping.Length > 0
            || (prepared.RealTime.Reacting.Length > 0 && source.Settlement.SignalSd > 0)
            || source.Intraday is { Foresight: > 0 and < 1 };
        if (prepared.Weather.Distribution == Distribution.Replay && drawsMore)
        {
            yield return "A replay is one scenario, so its trips, signal errors and intraday forecasts are a single draw, with no error bars. "
                + "Use uncertainty.distribution: history for their mean.";
        }
    }
}
