namespace Windfall.Markets.Formulations.Linking;

/// <summary>Start costs by hours off. Every start costs what a cold one does, less what it saves if it is matched with a recent stop.</summary>
internal static class StartCosts
{
    /// <summary>Stands for the stop before the horizon.</summary>
    private const int Earlier = -1;

    /// <returns>Money.</returns>
    public static LinearExpression Of(Commitment status)
    {
        var (unit, cost) = (status.Unit, new LinearExpression());
        var listed = unit.Bid.Unit!.StartCosts;
        bool isRising = unit.Offers.Select(offer => offer.Bid.Unit!.StartCosts).All(costs => costs.Zip(costs.Skip(1)).All(pair => pair.First.Cost <= pair.Second.Cost));
        double coldAfter = listed.Count > 1 ? listed[^1].After : 0;
        List<Match> matches = [];
        var colds = new Linear[unit.Count];
        for (int start = 0; start < unit.Count; start++)
        {
            var terms = unit[start].Bid.Unit!;
            double coldCost = terms.CostOfStart(double.PositiveInfinity);
            var cold = new LinearExpression().Add(status.Starts[start]);
            cost.Add(cold, coldCost);
            foreach (var (stop, hoursOff) in StopsBefore(status, start).TakeWhile(entry => entry.HoursOff < coldAfter - 1e-9))
            {
                if (terms.CostOfStart(hoursOff) - coldCost is var extra && (extra < 0 || !isRising))
                {
                    matches.Add(new(stop, start, unit.Program.AddVariable(0, 1)));
                    cost.Add(matches[^1].Share, extra);
                    cold.Add(matches[^1].Share, -1);
                }
            }

            colds[start] = cold;
            if (cold.Terms.Length > 1)
            {
                unit.Program.AddAtLeast(cold, 0);
            }
        }

        foreach (var stop in matches.GroupBy(match => match.Stop, match => match.Share))
        {
            unit.Program.AddAtMost(Linear.Sum(stop) - (stop.Key == Earlier ? null : status.Stops[stop.Key]), stop.Key == Earlier ? 1 : 0);
        }

        if (!isRising)
        {
            RequireTimeOff(status, matches, colds, coldAfter);
        }

        return cost;
    }

    /// <summary>The latest first.</summary>
    private static IEnumerable<(int Stop, double HoursOff)> StopsBefore(Commitment status, int start)
    {
        double hours = status.Unit.Period.Hours;
        for (int stop = start - status.MinDown; stop >= 0; stop--)
        {
            yield return (stop, (start - stop) * hours);
        }

        if (status.Before.WasOn == false)
        {
            yield return (Earlier, status.Before.Duration + start * hours);
        }
    }

    /// <summary>Where a longer rest can be cheaper, a start must show that the unit was off for all the time that it claims.</summary>
    private static void RequireTimeOff(Commitment status, List<Match> matches, Linear[] colds, double coldAfter)
    {
        var unit = status.Unit;
        int coldPeriods = unit.Period.PeriodsIn(coldAfter);
        double offBefore = status.Before.WasOn == true ? 0 : status.Before.Duration;
        for (int period = 0; period < unit.Count; period++)
        {
            var resting = Linear.Sum(matches.Where(match => match.Stop <= period && period < match.Start).Select(match => match.Share));
            unit.Program.AddAtMost(resting + Linear.Sum(colds.Skip(period + 1).Take(coldPeriods)) + status.On[period], 1);
            if (offBefore + period * unit.Period.Hours < coldAfter - 1e-9)
            {
                unit.Program.AddAtMost(colds[period], 0);
            }
        }
    }

    private readonly record struct Match(int Stop, int Start, Variable Share);
}
