using Windfall.Markets;
using Windfall.Markets.Designs;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Strategies;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>A unit whose capacity comes and goes, against a rival at changing prices.</summary>
public class OutageTests
{
    private const int Hours = 7, Load = 9, Cost = 30;

    [Fact]
    public void It_clears_as_cheaply_as_trying_every_whole_output()
    {
        foreach (int seed in Enumerable.Range(0, 150))
        {
            var random = new Random(seed);
            Hourly Series(Func<int> draw) => Hourly.Series([.. Enumerable.Range(0, Hours).Select(_ => (double)draw())]);
            int least = random.Next(3);
            var unit = new ConventionalUnit
            {
                Id = "unit",
                Price = Cost,
                Capacity = Hourly.Series([.. Series(() => random.Next(3) == 0 ? random.Next(6) : 6).Values[..^1], 6]),
                MinOutput = least,
                StartCost = [new(0, 1 + random.Next(60))],
                StopCost = random.Next(20),
                NoLoadCost = 1 + random.Next(5),
                MinUp = random.Next(5),
                MinDown = random.Next(3),
                RampUp = 1 + random.Next(6),
                RampDown = 1 + random.Next(6),
                StartOutput = least + random.Next(6),
                StopOutput = least + random.Next(6),
                InitialOutput = least + random.Next(7 - least),
                InitialHours = 1 + random.Next(3),
            };
            var prices = Series(() => random.Next(70));

            var point = Clear(unit, prices, horizon: 24);

            double best = Cheapest(unit, prices, 0, (int)unit.InitialOutput, (int)unit.InitialHours);
            Assert.True(Math.Abs(best - point.Days[0].Cost) < 1e-6, $"seed {seed}: {point.Days[0].Cost} against {best}");
        }
    }

    [Theory]
    [InlineData(24)]
    [InlineData(2)]
    [InlineData(1)]
    public void Without_commitment_it_drops_at_once_and_ramps_back(int horizon)
    {
        ConventionalUnit unit = new() { Id = "unit", Capacity = Hourly.Series(6, 6, 0, 0, 6, 6, 1), RampUp = 2, RampDown = 2, InitialOutput = 6 };

        var hours = Clear(unit, 50, horizon).Hours;

        Assert.Equal([6, 6, 0, 0, 2, 4, 1], hours.Select(hour => hour.Schedule["unit"].Energy));
    }

    [Fact]
    public void A_schedule_that_cannot_be_met_is_counted_from_the_start_of_the_study()
    {
        ConventionalUnit unit = new() { Id = "unit", Capacity = 6, MustRun = Hourly.Series(0, 0, 0, 0, 0, 6, 0), RampUp = 1, Price = 99 };

        Assert.Contains("in period 6,", Assert.Throws<ClearingException>(() => Clear(unit, 50, horizon: 2)).Message, StringComparison.Ordinal);
    }

    /// <param name="hours">On if positive, else off.</param>
    private static double Cheapest(ConventionalUnit unit, Hourly prices, int hour, int before, int hours)
    {
        if (hour == Hours)
        {
            return 0;
        }

        double least = unit.MinOutput[0];
        double CapacityIn(int at) => unit.Capacity[at] < least ? 0 : unit.Capacity[at];
        double capacity = CapacityIn(hour);
        bool wasOn = hours > 0;
        double best = double.PositiveInfinity;
        if (!wasOn || capacity == 0 || (hours >= unit.MinUp && before <= unit.StopOutput && before - least <= StopRamp()))
        {
            double stop = wasOn ? unit.StopCost.Value : 0;
            best = stop + Load * prices[hour] + Cheapest(unit, prices, hour + 1, 0, wasOn ? -1 : hours - 1);
        }

        double fall = Math.Max(unit.RampDown.Value, (hour == 0 ? before : CapacityIn(hour - 1)) - capacity);
        for (int output = (int)least; output <= capacity && capacity > 0; output++)
        {
            bool mayRun = wasOn
                ? output - before <= unit.RampUp && before - output <= fall
                : -hours >= unit.MinDown && output <= unit.StartOutput && output - least <= unit.RampUp;
            if (mayRun)
            {
                double own = unit.NoLoadCost[0] + Cost * output + (wasOn ? 0 : unit.StartCost[0].Cost);
                best = Math.Min(best, own + (Load - output) * prices[hour] + Cheapest(unit, prices, hour + 1, output, wasOn ? hours + 1 : 1));
            }
        }

        return best;

        // At the start its output is known, so a capacity at its minimum takes it all the way down.
        double StopRamp() => hour == 0 && capacity == least ? double.PositiveInfinity : unit.RampDown.Value;
    }

    private static ClearPoint Clear(ConventionalUnit unit, Hourly prices, int horizon)
    {
        MarketCase source = new()
        {
            Conventional = [unit, new() { Id = "rival", Capacity = Load, Price = prices }],
            Demand = [new() { Id = "load", Quantity = Load }],
            Market = new() { Design = "auction", Gap = 0, Horizon = horizon },
        };
        return DayAhead.Clear(new(Study.Of("outage", source), Extensions.None), Declarations.Truthful, default).Points[0];
    }
}
