namespace Windfall.Markets.Experiments;

/// <summary>A valid study made ready to simulate. It is safe to share between threads.</summary>
internal sealed class PreparedStudy
{
    /// <param name="stagesOf">By default <see cref="StageList.Of"/>.</param>
    public PreparedStudy(Study study, Extensions extensions, Func<PreparedCase, StageList>? stagesOf = null)
    {
        Study = study;
        MarketDesign DesignOf(StudyPoint point) => extensions.FindDesign(point.Case.Market.Design)
            ?? throw new StudyException("market.design", $"there is no design called '{point.Case.Market.Design}'");

        // One rule for the whole sweep, or its points could not be compared.
        var defaultRule = study.Points.Any(point => DesignOf(point).WantsReserve(point.Case.Market))
            ? SettlementRule.Activation
            : SettlementRule.Linear;
        bool isLinked = study.Points.Any(point => point.Case.Link is not null);
        var features = SweepFeatures.Of(study);
        PreparedCase Prepare(StudyPoint point) =>
            new(point, DesignOf(point), point.Case.Settlement.Rule ?? defaultRule, isLinked, extensions) { InSweep = features };

        Cases = [.. study.Points.Select(Prepare)];
        Stages = [.. Cases.Select(stagesOf ?? StageList.Of)];
    }

    public Study Study { get; }

    /// <summary>By sweep point.</summary>
    public IReadOnlyList<PreparedCase> Cases { get; }

    /// <summary>By sweep point.</summary>
    public IReadOnlyList<StageList> Stages { get; }

    /// <summary>Whether its points see the network in different ways.</summary>
    public bool ComparesGrids => Cases.Any(prepared => prepared.Source.Redispatches)
        && Cases.Any(prepared => prepared.Source.Market.Grid != Cases[0].Source.Market.Grid
            || !prepared.Zones.OfBus.SequenceEqual(Cases[0].Zones.OfBus));

    public ClearingCache Clearings { get; } = new();

    /// <summary>Settings that a simulation obeys but that may not do what the user expects.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. InputWarnings.Of(Study).Union(SweepWarnings.Of(this)).Union(Cases.SelectMany(point => StudyWarnings.Of(point, Cases)))];

    public static bool CanBuyReserve(MarketCase source, MarketDesign design) =>
        source.Conventional.Concat<Producer>(source.Wind).SelectMany(producer => (Hourly[])[producer.ReserveUp, producer.ReserveDown])
            .Concat(source.Storage.SelectMany(store => (Hourly[])[store.ReserveUp, store.ReserveDown])).Any(offered => offered.IsEverPositive())
        && design.WantsReserve(source.Market);
}
