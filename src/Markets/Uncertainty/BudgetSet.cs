using System.Collections.Concurrent;

namespace Windfall.Markets.Uncertainty;

/// <summary>Uniform over the robust design's set: deviations within the true ranges, whose relative sizes sum to at most the budget.</summary>
internal sealed class BudgetSet(Weather weather, double budget) : IJointDistribution
{
    private readonly ConcurrentDictionary<int, double> _meanSizes = new();

    public bool Covers(int participant) => weather.IsFarm(participant);

    public void Draw(int period, Interval scenarios, RandomStream random, Column[] values, ColumnPool pool)
    {
        int[] farms = UncertainFarms(period);
        var ranges = Array.ConvertAll(farms, farm => weather.Spread(farm, period));
        var streams = Array.ConvertAll(farms, farm => random.For(weather.Participants[farm].Id).At(period / weather.PeriodsPerHour));
        var outputs = Array.ConvertAll(farms, _ => pool.Rent());
        double[] sizes = new double[farms.Length];
        double tilt = Tilt(farms.Length);
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            DrawSizes(scenarios.First + scenario, streams, random.At(period / weather.PeriodsPerHour), tilt, sizes);
            for (int k = 0; k < farms.Length; k++)
            {
                // Each side is as likely as it is wide.
                var (down, up, _) = ranges[k];
                double side = streams[k].Uniform(scenarios.First + scenario) * (down + up) < down ? -down : up;
                outputs[k].Values[scenario] = weather.Forecast(farms[k], period) + side * sizes[k];
            }
        }

        for (int farm = weather.Farms.First; farm < weather.Farms.End; farm++)
        {
            values[farm] = Array.IndexOf(farms, farm) is >= 0 and int k ? outputs[k] : weather.Forecast(farm, period);
        }
    }

    public double DeepestShortfall(int period) =>
        UncertainFarms(period).Select(farm => weather.Spread(farm, period).Down).OrderDescending().Select((range, place) => range * Math.Clamp(budget - place, 0, 1)).Sum();

    public IEnumerable<(double Probability, double Value)> Support(int participant, int period)
    {
        var (down, up, _) = weather.Spread(participant, period);
        double forecast = weather.Forecast(participant, period);
        if (down + up == 0)
        {
            return [(1, forecast)];
        }

        double size = _meanSizes.GetOrAdd(UncertainFarms(period).Length, MeanSize);
        return [(down / (down + up), forecast - down * size), (up / (down + up), forecast + up * size)];
    }

    private int[] UncertainFarms(int period) =>
        [.. Enumerable.Range(weather.Farms.First, weather.Farms.Count).Where(farm => weather.Spread(farm, period) is var spread && spread.Down + spread.Up > 0)];

    /// <summary>
    /// Exact rejection sampling. Sizes are proposed with density ∝ exp(−tilt × size), which lands near the budget even
    /// where a plain uniform draw almost never would.
    /// </summary>
    private void DrawSizes(int scenario, RandomStream[] streams, RandomStream acceptance, double tilt, double[] sizes)
    {
        if (budget == 0)
        {
            return;
        }

        double mass = 1 - Math.Exp(-tilt);
        for (int attempt = 0; ; attempt++)
        {
            double total = 0;
            for (int k = 0; k < sizes.Length; k++)
            {
                double uniform = streams[k].At(attempt).Uniform(scenario);
                total += sizes[k] = tilt == 0 ? uniform : -Math.Log(1 - uniform * mass) / tilt;
            }

            if (total <= budget && (tilt == 0 || acceptance.At(attempt).Uniform(scenario) <= Math.Exp(tilt * (total - budget))))
            {
                return;
            }
        }
    }

    /// <summary>The tilt under which the sizes are expected to sum to the budget.</summary>
    private double Tilt(int farms) => budget == 0 || budget >= 0.499 * farms
        ? 0
        : MathNet.Numerics.RootFinding.Bisection.FindRoot(tilt => (1 / tilt - 1 / (Math.Exp(tilt) - 1)) * farms / budget - 1, 1e-3, 2 * farms / budget, 1e-6, 200);

    private double MeanSize(int farms)
    {
        if (budget >= farms)
        {
            return 0.5;
        }

        const int Draws = 20_000;
        var random = new RandomStream(0, Purpose.DesignSample);
        RandomStream[] streams = [.. Enumerable.Range(0, farms).Select(random.At)];
        double[] sizes = new double[farms];
        double tilt = Tilt(farms), total = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            DrawSizes(draw, streams, random.At(farms), tilt, sizes);
            total += ColumnArithmetic.Total(sizes);
        }

        return total / Draws / farms;
    }
}
