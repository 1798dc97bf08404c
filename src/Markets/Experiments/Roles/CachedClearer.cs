namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Clears one trial span by span, through the silo's cache. Linked periods must come in order, after <see cref="Resume"/>.
/// </summary>
internal sealed class CachedClearer
{
    /// <summary>Where the last horizon left everybody.</summary>
    private readonly Dictionary<ClearingKind, CarriedState[]?> _carried = [];

    /// <summary>Takes up linked periods as near before a period as the cache allows.</summary>
    /// <returns>The period from which it needs bids.</returns>
    public int Resume(TrialSetup trial, IReadOnlyList<ClearingKind> kinds, int period)
    {
        while (period > 0)
        {
            int before = trial.Case.Horizons.After(period, -trial.Case.Work.SpanPeriods);
            foreach (var kind in kinds)
            {
                _carried[kind] = trial.Study.Clearings.StatesAfter(KeyOf(trial, kind), kind, new(before, period - before));
            }

            if (kinds.All(kind => _carried[kind] is not null))
            {
                return period;
            }

            period = before;
        }

        foreach (var kind in kinds)
        {
            _carried[kind] = RollingClearer.InitialStates(trial.Case);
        }

        return 0;
    }

    /// <summary>Day ahead.</summary>
    /// <param name="marketAt">By the first period of a horizon, and a period of it or of its lookahead.</param>
    public Clearing[] Clear(
        Assignment assignment, ClearedBids bids, Interval span, Func<int, int, MarketHour> marketAt, Func<int, Bid[]> trueBidsAt)
    {
        var trial = assignment.Trial;
        Clearing[] ClearAfresh(CarriedState[]? before)
        {
            var design = bids == ClearedBids.Truthful ? HorizonClearer.Of(Auction.Design) : trial.Stages.DayAhead.CreateClearer();
            using var clearer = new RollingClearer(trial.Case, design, assignment.Cancellation);
            return [.. clearer.ClearAll(span, marketAt, trueBidsAt, before).SelectMany(horizon => horizon.Kept).Select(WithoutDetails)];
        }

        return GetOrClear(assignment, new(bids), span, ClearAfresh);
    }

    /// <param name="clearAfresh">From where everybody stands before the span, with a solver of its own.</param>
    public Clearing[] GetOrClear(Assignment assignment, ClearingKind kind, Interval span, Func<CarriedState[]?, Clearing[]> clearAfresh)
    {
        // A steady trial's one clearing serves whichever period asks for it.
        var trial = assignment.Trial;
        var key = assignment.IsSteady ? new Interval(0, 1) : span;
        var before = trial.Case.IsLinked ? _carried[kind] : null;
        var clearings = trial.Study.Clearings.GetOrClear(
            KeyOf(trial, kind), kind, key, span.Count * trial.Case.Participants.Count, () => clearAfresh(before));
        _carried[kind] = clearings[^1].Linked?.After;
        return clearings;
    }

    private static Trial KeyOf(TrialSetup trial, ClearingKind kind) =>
        kind.Bids == ClearedBids.Truthful ? new(trial.Trial.Point, []) : trial.Trial;

    /// <summary>They may hold on to a whole model.</summary>
    private static Clearing WithoutDetails(Clearing clearing) => clearing with
    {
        Details = null,
        Horizon = clearing.Horizon is { Details: not null } whole ? whole with { Details = null } : clearing.Horizon,
    };
}
