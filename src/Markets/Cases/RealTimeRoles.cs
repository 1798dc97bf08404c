namespace Windfall.Markets.Cases;

/// <summary>Who may leave its schedule in real time, other than by the weather. All are places among the participants.</summary>
internal sealed class RealTimeRoles
{
    public RealTimeRoles(PreparedCase prepared)
    {
        int[] everybody = [.. Enumerable.Range(0, prepared.Participants.Count)];
        int[] stores = Array.FindAll(everybody, place => prepared.Participants[place] is Storage);
        bool tracksAll = prepared.Source.Settlement.StoreLevels == StoreLevelRule.Tracked;
        int[] byLever = [.. Enumerable.Range(0, prepared.Holders).Where(holder => HasLever(prepared, holder)).SelectMany(prepared.MovedBy)];

        // An added strategy may set any lever, but must not change how a store's accounts are kept.
        var byStrategy = everybody.Where(place => prepared.Extensions.AddedStrategies.ContainsKey(prepared.Strategies[place].Kind)
            && (prepared.Participants[place] is Producer || (tracksAll && prepared.Participants[place] is Storage)));

        Reacting = [.. byLever.Union(byStrategy).Order()];
        TrackedStores = tracksAll ? stores : [.. stores.Intersect(byLever)];
        OutsideStores = prepared.Rule == SettlementRule.Activation
            ? [.. stores.Except(TrackedStores).Where(store => OffersReserve((Storage)prepared.Participants[store]))]
            : [];
        Movers = [.. Reacting.Union(TrackedStores).Union(prepared.Weather.Tripping).Order()];
        Described = [.. Movers.Union(OutsideStores).Order()];
    }

    /// <summary>Those that have the lever <c>react</c> in the study's strategies or in its game, whatever a trial sets it to.</summary>
    public int[] Reacting { get; }

    public int[] TrackedStores { get; }

    /// <summary>Stores that may be activated, and whose levels stay as scheduled.</summary>
    public int[] OutsideStores { get; }

    /// <summary>Those that react, trip, or are tracked.</summary>
    public int[] Movers { get; }

    /// <summary>Those of whom real time needs more than a position.</summary>
    public int[] Described { get; }

    private static bool OffersReserve(Storage store) => store.ReserveUp.IsEverPositive() || store.ReserveDown.IsEverPositive();

    private static bool HasLever(PreparedCase prepared, int holder)
    {
        var strategy = prepared.Strategies[holder];
        bool isWritten = strategy.Kind == StrategySettings.Fixed
            && (strategy.Levers.React != 0 || strategy.LeversByPeriod?.ContainsKey(Lever.React) == true);
        return isWritten
            || prepared.Source.Game.GetValueOrDefault(prepared.NameOf(holder))?.Any(range => range.Lever == Lever.React) == true;
    }
}
