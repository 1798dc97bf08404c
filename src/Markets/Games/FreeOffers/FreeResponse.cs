namespace Windfall.Markets.Games.FreeOffers;

/// <summary>The best response of a player with free offers. Plans propose them, and the real market says what they earn.</summary>
internal sealed class FreeResponse(Deviations deviations, bool isFinal)
{
    /// <summary>Against a mixture, offers are planned against so many of its plays.</summary>
    private const int PlaysPlanned = 4;

    /// <summary>A gain within this share of its proven bound is not worth improving.</summary>
    private const double NearBound = 1e-3;

    // The estimated microseconds of editing a reported move. One turn among many gets a share of that.
    private const double WorkOfGame = 2e6;
    private const double WorkOfPeriod = 150_000;
    private const double ShareOfTurn = 0.2;
    private const double ShareOfSimplifying = 0.3;

    private readonly OfferPlanner _planner = deviations.Payoffs.Planner;
    private readonly OfferSheet _sheet = deviations.Payoffs.Planner.SheetOf(deviations.Seat);
    private readonly SearchLever[] _levers = SearchLever.Of(deviations.Player);

    private Move Present => deviations.Best?.Move ?? deviations.Player.Truth;

    private bool IsAtBound => !_planner.IsActivated(deviations.Seat)
        && deviations.Best?.Gain.Mean >= (1 - NearBound) * deviations.GainBound - deviations.Rounding;

    public async Task SearchAsync()
    {
        var played = deviations.Play.MovesOf(deviations.Seat).Select(move => move.Item).Where(move => move.Kind == ActionKind.Chosen);
        await deviations.TryAsync([deviations.Player.Truth, deviations.Player.Start, .. played.Take(PlaysPlanned)]);
        var proposals = await ProposeAsync(withOwnMove: false);
        deviations.GainBound = proposals.GainBound;
        if (isFinal || !IsAtBound)
        {
            await SearchFirmWideAsync();
        }

        var others = Array.FindAll(_levers, lever => !lever.Choice.IsFree);
        if (others.Length > 0)
        {
            await BestResponse.RunStepsAsync(new(deviations, others, Present, Closeness.Usual));
            proposals = await ProposeAsync(withOwnMove: true);
        }

        var edits = new OfferEdits(_sheet, proposals with { Moves = [.. proposals.Moves, Present] });
        if (!IsAtBound)
        {
            await EditAsync(edits, isFinal ? 1 : ShareOfTurn, search => search.ImproveAsync());
        }

        if (others.Length > 0)
        {
            await BestResponse.RunStepsAsync(new(deviations, others, Present, Closeness.Usual));
        }

        await EditAsync(edits, ShareOfSimplifying * (isFinal ? 1 : ShareOfTurn), search => search.SimplifyAsync());
    }

    /// <param name="withOwnMove">Whether the plans see its other levers as in its best move so far.</param>
    private async Task<Proposals> ProposeAsync(bool withOwnMove)
    {
        List<Proposals> all = [];
        foreach (var profile in deviations.Play.Plays.Spread(PlaysPlanned).Distinct())
        {
            var seen = withOwnMove ? profile.With(deviations.Seat, Present) : profile;
            all.Add(await _planner.ProposeAsync(deviations.Seat, seen, Present, proves: isFinal && deviations.Play.IsPure));
        }

        Move[] moves = [.. all.SelectMany(proposals => proposals.Moves).Distinct()];
        await deviations.TryAsync(moves);
        return all[0] with { Moves = moves };
    }

    /// <summary>One markup, and one amount withheld. Small markups get a search of their own, or a grid would step over them.</summary>
    private async Task SearchFirmWideAsync()
    {
        var free = _sheet.Free;
        var markup = _levers.FirstOrDefault(lever => lever.Choice.IsFree);
        SearchLever? Markups(double low, double high) =>
            markup is null ? null : markup with { Choice = markup.Choice with { Low = low, High = high } };

        SearchLever?[] close = [Markups(0, free.PassingMarkup), _sheet.Withholding()];
        SearchLever?[] far =
            [Markups(free.PassingMarkup, free.HighestMarkup), Markups(Math.Max(-Math.Abs(free.Costs.High), free.LowestMarkup), 0)];
        foreach (var lever in close.Concat(far).OfType<SearchLever>().Where(lever => lever.Width > 0))
        {
            var closeness = isFinal && close.Any(each => ReferenceEquals(each, lever))
                ? BestResponse.ClosenessOf(deviations, isFinal)
                : Closeness.Sparse;
            await BestResponse.RunStepsAsync(new(deviations, [lever], lever.Set(deviations.Player.Truth, 0), closeness));
        }
    }

    /// <summary>Running out of its own work is no failure of the whole search, so it keeps books of its own.</summary>
    private async Task EditAsync(OfferEdits edits, double share, Func<EditSearch, Task> search)
    {
        double ofGame = WorkOfGame * _sheet.Periods.Count / _planner.PeriodsOfRun;
        double work = share * Math.Max(ofGame, WorkOfPeriod * _sheet.Periods.Count);
        var editing = new Deviations(deviations.Payoffs.Within(work), deviations.Seat, deviations.Play);
        await editing.TryAsync([Present]);
        await search(new(editing, _sheet, edits));
        await deviations.TryAsync(editing.Best is { } best ? [best.Move] : []);
    }
}
