namespace Windfall.Markets.Uncertainty;

/// <summary>How much capacity is out in a period, and with what chance. Each unit's is rounded up to a step of the table.</summary>
internal static class OutageTable
{
    private const int Steps = 256;

    /// <summary>A rarer outage counts as impossible, as a shortfall beyond five deviations does.</summary>
    private const double LeastChance = 3e-7;

    /// <param name="period">An index into the series.</param>
    public static IEnumerable<(double Capacity, double Chance)> Of(Weather weather, int period)
    {
        var units = Array.ConvertAll(weather.Tripping, place => (ConventionalUnit)weather.Participants[place]);
        double CapacityOf(ConventionalUnit unit) => unit.CapacityParts.Sum(part => part[period]);

        double step = units.Sum(CapacityOf) / Steps;
        if (step == 0)
        {
            return [(0, 1)];
        }

        double[] chances = new double[Steps + units.Length + 1];
        chances[0] = 1;
        foreach (var unit in units)
        {
            int size = (int)Math.Ceiling(CapacityOf(unit) / step - 1e-9);
            double chanceOut = TripProcess.ChanceOut(unit);
            for (int place = chances.Length - 1; place >= 0; place--)
            {
                chances[place] = (1 - chanceOut) * chances[place] + (place >= size ? chanceOut * chances[place - size] : 0);
            }
        }

        return chances.Select((chance, place) => (Capacity: place * step, Chance: chance)).Where(entry => entry.Chance >= LeastChance);
    }
}
