namespace Windfall.Inputs.Series;

internal static class PeriodWords
{
    extension(PeriodLength period)
    {
        /// <summary>What messages call one period.</summary>
        public string Noun => period == PeriodLength.Hour ? "hour" : "period";
    }
}
