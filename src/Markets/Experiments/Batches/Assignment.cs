namespace Windfall.Markets.Experiments.Batches;

/// <summary>The participants whose bids differ between an assignment's trials by one player's action.</summary>
/// <param name="Setups">By action: the point with that action alone. Null for one that no trial has.</param>
internal sealed record VaryingSide(int[] Members, TrialSetup?[] Setups);

/// <summary>
/// Trials of a batch that go through the grains together, in the same scenarios and periods. A run's go one by one. A game's
/// travel by the hundred, and share the messages, the weather and a warm solver.
/// </summary>
/// <param name="Place">That of the batch's trial, or piece, that they count for.</param>
/// <param name="Trial">What holds for all of them. Without sides it is the only one.</param>
internal sealed record Assignment(int Place, TrialSetup Trial, Interval Scenarios, Interval Periods, CancellationToken Cancellation)
{
    private const int MostTrialsAtOnce = 256;
    private const int MostBidsAtOnce = 100_000;

    /// <summary>Few enough for their schedules to be still in the cache when they are settled.</summary>
    private const int UsualBidsAtOnce = 20_000;

    public IEnumerable<TableTrial> Trials { get; init; } = [new(Row: 0, Weight: 1, [])];

    public VaryingSide[] Sides { get; init; } = [];

    /// <summary>For a table: the metrics to measure. One of its trials may prove infeasible without stopping the batch.</summary>
    public int[]? Figures { get; init; }

    public LeverScan? Scan { get; init; }

    /// <inheritdoc cref="TablePart.BrokenDown"/>
    public int[]? BrokenDown { get; init; }

    /// <summary>How many periods each of its own stands for.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>Whether every period is the same market in each trial, so that one clearing serves them all.</summary>
    public bool IsSteady { get; init; } = Trial.IsSteady;

    public PreparedCase Case => Trial.Case;

    public bool IsAlone => Sides.Length == 0;

    public bool MeasuresOnlyProfits =>
        Figures is not null && BrokenDown is null && Array.TrueForAll(Figures, figure => Metrics.HolderOfProfit(figure) is not null);

    public bool NeedsOutsidePrices =>
        (Case.Rule == SettlementRule.Linear || Case.RealTime.TrackedStores.Length > 0)
        && !(MeasuresOnlyProfits && Trial.Stages.Allow(Shortcuts.OutsidePricesReachNoProfit));

    /// <summary>With one scenario, the trials themselves lie side by side in a tile.</summary>
    public bool HasLaneForEachTrial => !IsAlone && Scan is null && Scenarios.Count == 1 && Trial.Stages.Allow(Shortcuts.PositionsSuffice);

    public int TileWidth => IsAlone ? Trial.TileWidth : Case.Work.WideTile;

    public int TrialsAtOnce
    {
        get
        {
            int periodsHeld = HoldsAllPeriods && !IsSteady ? Periods.Count : 1;
            return Math.Clamp(MostBidsAtOnce / BidsPerTrial / periodsHeld, 1, MostTrialsAtOnce);
        }
    }

    private int BidsPerTrial => Case.Participants.Count * (Scan?.Clearings ?? 1);

    /// <summary>Linked periods are cleared in one go, and schedules that meet several tiles are kept for all of them.</summary>
    private bool HoldsAllPeriods => IsSteady || Case.IsLinked || Scenarios.Count > TileWidth;

    public static IEnumerable<Assignment> All(PreparedStudy study, Batch batch, CancellationToken cancellation)
    {
        TrialSetup[] trials = [.. batch.Trials.Select(trial => new TrialSetup(study, trial))];
        if (batch.Pieces is null)
        {
            return trials
                .Select((trial, place) =>
                    new Assignment(place, trial, batch.ScenariosOf(trial.Case), batch.PeriodsOf(trial.Case), cancellation))
                .Where(assignment => assignment.Scenarios.Count > 0);
        }

        return
            from piece in batch.Pieces.Index()
            from part in piece.Item.Content.Parts
            let written = new Assignment(piece.Index, trials[0], piece.Item.Content.Scenarios, part.Periods, cancellation)
            {
                Figures = part.Figures,
                Scan = part.Scan,
                BrokenDown = part.BrokenDown,
            }
            from assignment in written.Varied(part)
            select assignment;
    }

    /// <summary>Adaptive participants need rounds of their own, and so does an intraday auction.</summary>
    public static bool TravelsWithOthers(TrialSetup written, TablePart part, int[] actions) =>
        (!written.Case.IsLinked || SharesLinkedSolver(written.Case)) && !written.HasIntraday
        && !part.IsPlayedAsRun && !part.LeavesAnyAdaptive(written, actions);

    /// <summary>One message must hold all the linked periods, and a search over whole numbers gains nothing from a warm solver.</summary>
    public static bool SharesLinkedSolver(PreparedCase prepared) =>
        prepared is { IsLinked: true, Costs.HasWholeNumbers: false, RampsLimitRealTime: false }
            && prepared.Periods <= prepared.Work.StretchPeriods;

    /// <summary>The most periods in a message that carries so many trials.</summary>
    public int PeriodsAtOnce(int trials)
    {
        if (IsAlone)
        {
            return Case.Work.StretchPeriods;
        }

        return HoldsAllPeriods ? Periods.Count : Math.Max(UsualBidsAtOnce / BidsPerTrial / trials, 1);
    }

    /// <summary>The assignments of a part's trials, where this one has the point as it is written.</summary>
    private IEnumerable<Assignment> Varied(TablePart part)
    {
        TrialSetup SetupOf(TableTrial trial) => new(Trial.Study, part.TrialOf(Trial, trial.Actions));

        var together = part.Trials().Where(trial => TravelsWithOthers(Trial, part, trial.Actions));
        if (together.Any())
        {
            VaryingSide[] sides = [.. part.Sides.Select((_, side) => SideOf(part, side))];
            bool isSteady = Trial.IsSteady && sides.SelectMany(side => side.Setups).All(setup => setup?.IsSteady != false);
            yield return (this with { Trial = SetupOf(together.First()), Trials = together, Sides = sides, IsSteady = isSteady })
                .WithoutRepeats();
        }

        foreach (var trial in part.Trials().Where(trial => !TravelsWithOthers(Trial, part, trial.Actions)))
        {
            var setup = SetupOf(trial);
            yield return this with { Trial = setup, Trials = [trial], IsSteady = setup.IsSteady };
        }
    }

    private VaryingSide SideOf(TablePart part, int place)
    {
        var side = part.Sides[place];
        var setups = new TrialSetup?[side.Kinds.Length];
        foreach (int action in part.UsedActions(place))
        {
            setups[action] = new(Trial.Study, Trial.Trial with { Actions = [.. side.Held(Trial, action)] });
        }

        return new(Case.MembersOf(side.Holder), setups);
    }

    /// <summary>Where nothing differs between periods, the first counts for them all.</summary>
    private Assignment WithoutRepeats()
    {
        int periods = Periods.Count;
        var weighted = Trials.Select(trial => trial with { Weight = trial.Weight * periods });
        return IsSteady && Trial.IsCertain && periods > 1
            ? this with { Periods = Periods with { Count = 1 }, Trials = weighted, Repeats = periods }
            : this;
    }
}
