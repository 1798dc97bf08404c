namespace Windfall.Markets.Experiments.Roles;

/// <summary>What is the same in the bidding of every kind of participant: fixed levers, and strategies that are asked scenario by scenario.</summary>
internal sealed class Bidder
{
    private IStrategy[] _byScenario = [];

    /// <summary>Its bids under its fixed levers, if it has any.</summary>
    public static StandingBid[] Bid(TrialSetup trial, int participant, Interval periods, Declaration declare)
    {
        var leversBefore = default(Levers);
        double[]? stepsBefore = null;
        var bids = new StandingBid[periods.Count];
        for (int offset = 0; offset < bids.Length; offset++)
        {
            int period = periods.First + offset;
            var truth = trial.Case.TrueBid(participant, period);
            var levers = trial.FixedLevers(participant, period).Plus(trial.OwnersLevers(participant, period));
            double[]? steps = trial.StepMarkups(participant, period);
            bool isAsBefore = offset > 0 && ReferenceEquals(truth, bids[offset - 1].True)
                && levers == leversBefore && steps.AsSpan().SequenceEqual(stepsBefore);
            bids[offset] = isAsBefore
                ? bids[offset - 1]
                : new(truth, declare.Under(truth, levers, trial.Case.Source.Market.PriceCap, steps));
            leversBefore = levers;
            stepsBefore = steps;
        }

        return bids;
    }

    /// <summary>By setup, then period. A setup that is left out gets no bids.</summary>
    public static StandingBid[]?[] Bid(TrialSetup?[] setups, int participant, Interval periods, Declaration declare) =>
        Array.ConvertAll(setups, setup => setup is null ? null : Bid(setup, participant, periods, declare));

    /// <summary>
    /// Its bids in a period's intraday auction: on its new forecast, with all its levers as before and the intraday ones added.
    /// </summary>
    public static AdaptiveBid Rebid(TrialSetup trial, int participant, IntradayView view, Declaration declare, ColumnPool pool)
    {
        var own = trial.FixedLevers(participant, view.Period).Plus(trial.OwnersLevers(participant, view.Period));
        var before = view.DayAhead
            ?? new(view.TrueBid, LeverColumns.None.Plus(own, pool), declare) { StepMarkups = trial.StepMarkups(participant, view.Period) };
        return before with { Levers = before.Levers.ForIntraday(pool), News = view.News, AsColumns = null };
    }

    public void Observe(Column profit)
    {
        for (int scenario = 0; scenario < _byScenario.Length; scenario++)
        {
            _byScenario[scenario].Observe(profit[scenario]);
        }
    }

    /// <summary>The levers that its strategy picks for the period in view.</summary>
    public LeverColumns AskEachScenario(TrialSetup trial, int participant, Interval scenarios, MarketView view, ColumnPool pool)
    {
        if (view.Period == 0)
        {
            var create = Factory(trial, participant);
            _byScenario = [.. Enumerable.Range(0, scenarios.Count).Select(_ => create())];
        }

        var random = trial.Case.Weather.Stream(Purpose.Strategy).For(view.TrueBid.Id).At(trial.Case.SeriesPeriod(view.Period));
        var ofOwner = trial.OwnersLevers(participant, view.Period);
        var chosen = new Column[Levers.All.Count];
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            var levers = _byScenario[scenario].Bid(new(
                view.Period, view.TrueBid, view.TruthfulSchedule, view.TruthfulPrice,
                view.BelievedOutput[scenario], view.BelievedImbalanceOfOthers[scenario], random.Uniform(scenarios.First + scenario)));
            for (int lever = 0; lever < chosen.Length; lever++)
            {
                double value = levers[(Lever)lever] + ofOwner[(Lever)lever];
                chosen[lever].Set(scenario, double.IsFinite(value) ? value : throw new StudyException(
                    $"strategies.{view.TrueBid.Id}", $"its strategy set {Levers.KeyOf((Lever)lever)} to something that is not a finite number"), pool);
            }
        }

        return new(chosen);
    }

    private static Func<IStrategy> Factory(TrialSetup trial, int participant)
    {
        var settings = trial.Strategies[participant];
        if (settings.Kind != StrategySettings.Learn)
        {
            return () => trial.Case.Extensions.AddedStrategies[settings.Kind](settings);
        }

        var ranges = LeverRanges.Of(trial.Case, participant);
        return () => new Learner(ranges, trial.Case.PeriodLength.PerDay);
    }
}
