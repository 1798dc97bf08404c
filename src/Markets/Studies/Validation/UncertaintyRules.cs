using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace Windfall.Markets.Studies.Validation;

/// <summary>The rules of the <c>uncertainty</c> section, and what each distribution asks of the participants.</summary>
internal static class UncertaintyRules
{
    private const double Rounding = 1e-9;
    private static readonly KeyPath Section = KeyPath.Root["uncertainty"];

    public static void Check(MarketCase market, Findings found)
    {
        var settings = market.Uncertainty;
        found.Require(!(settings.Autocorrelation < 0 && market.Simulation.PeriodLength.PerHour > 1), Section["autocorrelation"], "must not be negative with periods shorter than an hour");
        CheckCorrelation(settings, market.Wind.Count, found);
        if (settings.Outcomes.Count is > 0 and <= Limits.Outcomes)
        {
            CheckOutcomes(market, found);
        }

        switch (settings.Effective)
        {
            case Distribution.Outcomes:
                found.Require(settings.Outcomes.Count > 0, Section["distribution"], "is outcomes, but uncertainty.outcomes lists none");
                break;
            case Distribution.Beta:
                CheckBeta(market.Wind, found);
                break;
            case Distribution.History or Distribution.Replay:
                CheckActuals(market, found);
                break;
        }
    }

    private static void CheckCorrelation(UncertaintySettings settings, int farms, Findings found)
    {
        var path = Section["correlation"];
        if (Allowed.Correlation.Contain(settings.Correlation) && settings.Correlation * (farms - 1) < -1 - Rounding)
        {
            found.Add(path, Invariant($"is impossible: {farms} farms cannot all have a correlation below {-1.0 / (farms - 1):0.####} with each other"));
        }

        if (settings.CorrelationMatrix is not { } matrix
            || !found.Require(matrix.Count == farms && matrix.All(row => row.Count == farms), path, Invariant($"must have {farms} rows of {farms} numbers, one for each farm"))
            || farms == 0)
        {
            return;
        }

        var cells = Enumerable.Range(0, farms).SelectMany(row => Enumerable.Range(0, farms).Select(column => (Row: row, Column: column)));
        bool wellFormed = cells.All(cell =>
        {
            double value = matrix[cell.Row][cell.Column], mirror = matrix[cell.Column][cell.Row];
            var place = path.Row(cell.Row).Row(cell.Column);
            return cell.Row == cell.Column
                ? found.Require(Math.Abs(value - 1) <= Rounding, place, "must be 1, as it lies on the diagonal")
                : found.Number(place, value, Allowed.Correlation) && found.Require(Math.Abs(value - mirror) <= Rounding, place, "differs from its mirror image: the matrix must be symmetric");
        });
        if (wellFormed)
        {
            double least = Matrix<double>.Build.DenseOfRows(matrix).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
            found.Require(least >= -Rounding, path, Invariant($"is impossible: the matrix is not positive semi-definite (it has the eigenvalue {least:G3})"));
        }
    }

    private static void CheckOutcomes(MarketCase market, Findings found)
    {
        var participants = market.ById();
        bool probable = true;
        foreach (var (index, outcome) in market.Uncertainty.Outcomes.Index())
        {
            var path = Section["outcomes"].Row(index);
            probable &= outcome.Probability is > 0 and <= 1;
            foreach (var (id, value) in outcome.Values.TakeWhile(_ => !found.IsFull))
            {
                var place = path["values"][id];
                if (participants.GetValueOrDefault(id) is not ((WindFarm or Demand) and var participant))
                {
                    var uncertain = participants.Values.Where(known => known is WindFarm or Demand).Select(known => known.Id);
                    found.Add(place, $"no wind farm or demand has this id; {Suggestion.Hint(id, uncertain)}");
                }
                else if (found.Hourly(place, value, Allowed.NotNegative) && participant is WindFarm { Capacity: { } capacity })
                {
                    found.WithinCapacity(place, value, [capacity]);
                }
            }
        }

        double total = market.Uncertainty.Outcomes.Sum(outcome => outcome.Probability);
        found.Require(!probable || Math.Abs(total - 1) <= 1e-6, Section["outcomes"], Invariant($"the probabilities sum to {total:G10}, not to 1: correct an outcome's probability"));
    }

    private static void CheckBeta(IReadOnlyList<WindFarm> farms, Findings found)
    {
        foreach (var (index, farm) in farms.Index())
        {
            Hourly? down = farm.RangeDown ?? farm.RangeUp, up = farm.RangeUp ?? farm.RangeDown;
            found.EachHour(KeyPath.Root["wind"].Row(index, farm.Id)["error_sd"], [farm.Capacity, farm.Forecast, farm.Bias, farm.ErrorSd, down, up], hour =>
            {
                double mean = farm.Forecast[hour] + farm.Bias[hour], capacity = farm.Capacity?[hour] ?? 0;
                double deviation = farm.ErrorSd?[hour] ?? (down?[hour] + up?[hour]) / 4 ?? 0, widest = Math.Sqrt(mean * (capacity - mean));
                return mean > 0 && mean < capacity && deviation >= widest
                    ? $"is {deviation}, but a beta distribution on [0, {capacity}] with mean {mean} needs a deviation below {widest:G4}" : (FormattableString?)null;
            });
        }
    }

    private static void CheckActuals(MarketCase market, Findings found)
    {
        bool replay = market.Uncertainty.Effective == Distribution.Replay;
        string name = replay ? "replay" : "history";
        List<Hourly> record = [];
        foreach (var (path, participant) in market.Rows)
        {
            var (expected, actual) = participant switch
            {
                WindFarm farm => (farm.Forecast, farm.Actual),
                Demand demand => (demand.Quantity ?? demand.Price, demand.Actual),
                _ => default((Hourly?, Hourly?)),
            };
            if (actual is null)
            {
                bool uncertain = participant is WindFarm farm && (farm.ErrorSd ?? farm.RangeDown ?? farm.RangeUp).IsEverPositive();
                found.Require(!uncertain, path["actual"], $"is missing: under {name} a farm's errors come from its actual output, not from its error_sd or ranges");
                continue;
            }

            record.AddRange(actual, expected ?? Hourly.Zero);
            if (replay)
            {
                found.EachHour(path["actual"], [actual], hour => double.IsNaN(actual[hour]) ? $"{Finding.MissingValue}" : (FormattableString?)null);
            }
        }

        if (found.Require(record.Count > 0, Section["distribution"], $"{name} needs the actual output of at least one farm or demand, under the key actual") && !replay)
        {
            found.Require(
                HasWholeDay(record, found.Window.Length, market.Simulation),
                Section["distribution"],
                "history draws whole days, but the series hold no day with a forecast and an actual for all 24 hours from midnight");
        }
    }

    private static bool HasWholeDay(List<Hourly> record, int length, SimulationSettings settings)
    {
        int perDay = settings.PeriodLength.PerDay, firstMidnight = (perDay - settings.PeriodLength.PeriodOfDay(settings.SeriesStart)) % perDay;
        return Enumerable.Range(0, Math.Max(length - firstMidnight, 0) / perDay).Any(day => record.All(series =>
            series.Values.Length != length || !series.Values.Slice(firstMidnight + day * perDay, perDay).Contains(double.NaN)));
    }
}
