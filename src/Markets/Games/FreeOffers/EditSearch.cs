namespace Windfall.Markets.Games.FreeOffers;

/// <summary>Improves a free player's best move: it tries many edits one by one, and then the gainful ones together.</summary>
/// <param name="deviations">With no more work than the search may take.</param>
internal sealed class EditSearch(Deviations deviations, OfferSheet sheet, OfferEdits edits)
{
    private const int MostRounds = 12;
    private const int MostRoundsOfFirm = 30;
    private const int LongestRun = 4;
    private const int MostEdits = 2000;
    private const int MostMerges = 32;

    /// <summary>Of the work that is left, for one round.</summary>
    private const double ShareOfRound = 0.5;

    /// <summary>Nudges shrink by this factor after a round that gains less than <see cref="LeastProgress"/> of the gain.</summary>
    private const double Shrink = 8;

    private const double LeastProgress = 1e-3;
    private const double FinestScale = 0.01;

    public async Task ImproveAsync()
    {
        // Short runs first, and again whenever a longer one has gained.
        int length = 1;
        for (int round = 0; length <= Math.Min(LongestRun, sheet.Periods.Count) && round < MostRoundsOfFirm; round++)
        {
            bool gained = await TryAsync(move => edits.OfFirm(move, length));
            length = gained && sheet.Periods.Count > 1 ? 1 : length + 1;
        }

        double scale = 1;
        for (int round = 0; scale > FinestScale && round < MostRounds; round++)
        {
            bool gains = await TryAsync(move => edits.Simpler(move).Concat(edits.OfUnits(move, scale)));
            scale /= gains ? 1 : Shrink;
        }
    }

    /// <summary>Makes offers truthful wherever that loses nothing, so that what is left says where the gain comes from.</summary>
    public async Task SimplifyAsync()
    {
        Move? before = null;
        for (int round = 0; round < MostRounds && deviations.Best?.Move is { } move && !move.Equals(before); round++)
        {
            before = move;
            await TryAsync(edits.Simpler);
        }
    }

    /// <summary>Evenly spread, if there are more.</summary>
    private static T[] Some<T>(T[] all, double most) =>
        most >= all.Length ? all : Array.ConvertAll(all, each => new Weighted<T>(each, 1)).Spread((int)most);

    /// <returns>Whether the gain rose by enough to go on.</returns>
    private async Task<bool> TryAsync(Func<Move, IEnumerable<OfferEdit>> editsOf)
    {
        if (deviations.Best is not { } best)
        {
            return false;
        }

        var made = Some([.. editsOf(best.Move)], MostEdits).Select(edit => (Edit: edit, Move: sheet.With(best.Move, edit.Entries)));
        double affordable = ShareOfRound * deviations.Payoffs.Work.Left / deviations.MoveCost;
        var tried = Some([.. made.Where(each => !each.Move.Equals(best.Move)).DistinctBy(each => each.Move)], affordable);
        await deviations.TryAsync(tried.Select(each => each.Move));
        var better =
            from each in tried
            let attempt = deviations.Find(each.Move)
            where attempt is not null && ReferenceEquals(deviations.BestOf([best, attempt]), attempt)
            orderby attempt.Gain.Mean descending
            select each.Edit;
        await deviations.TryAsync(Merged(best.Move, better));
        await Replays.HoldBestAsync(deviations);
        return deviations.Best?.Gain.Mean > best.Gain.Mean + LeastProgress * Math.Abs(best.Gain.Mean) + deviations.Rounding;
    }

    /// <summary>Ever more of the edits at once, but none of a unit and period that an earlier one has.</summary>
    private IEnumerable<Move> Merged(Move move, IEnumerable<OfferEdit> fromBest)
    {
        HashSet<int> taken = [];
        List<OfferEdit> merged = [];
        foreach (var edit in fromBest)
        {
            // Among several periods, two edits of one would mostly undo each other.
            int[] cells = sheet.Periods.Count > 1 ? [.. Enumerable.Range(edit.Periods.First, edit.Periods.Count)] : edit.Units;
            if (!taken.Overlaps(cells))
            {
                taken.UnionWith(cells);
                merged.Add(edit);
            }
        }

        var counts = Enumerable.Range(1, MostMerges).Select(step => (merged.Count * step + MostMerges - 1) / MostMerges).Distinct();
        return counts.Select(count => sheet.With(move, merged.Take(count).SelectMany(edit => edit.Entries)));
    }
}
