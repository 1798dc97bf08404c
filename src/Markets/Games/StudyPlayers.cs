namespace Windfall.Markets.Games;

/// <summary>Who plays in a study, and with which levers.</summary>
internal static class StudyPlayers
{
    /// <summary>Those of its <c>game</c> section, or else every farm. An owner comes where its first member would.</summary>
    public static Player[] Of(Laboratory laboratory, int point)
    {
        var written = new TrialSetup(laboratory.Study, new(point, []));
        var prepared = written.Case;
        Player[] players =
        [
            .. Enumerable.Range(0, prepared.Participants.Count).Select(prepared.FirmOf).Distinct()
                .Select(firm => PlayerOf(prepared, firm).From(period: 0, written))
                .Where(player => player.Choices.Length > 0),
        ];
        if (players.Length == 0)
        {
            throw new StudyException(
                "game",
                "the study has no wind farm and no game section, so there is no player; add one such as game: {ID: {markup: [0, 20]}}");
        }

        laboratory.Warnings.AddRange(Warnings(prepared));
        return players;
    }

    /// <summary>From the largest seller. A search that seats them so does not depend on their names.</summary>
    public static Player[] BySize(PreparedCase prepared, Player[] players)
    {
        IEnumerable<Bid> BidsOf(Player player) => prepared.MembersOf(player.Holder).Select(member => prepared.TrueBid(member, 0));
        return
        [
            .. players
                .OrderByDescending(player => Math.Round(BidsOf(player).Sum(bid => bid.Sign * bid.Quantity), 6))
                .ThenBy(player => Math.Round(BidsOf(player).Sum(bid => bid.AreaUpTo(bid.Quantity)), 6))
                .ThenBy(player => Math.Round(player.Choices.Sum(choice => choice.Width), 6)),
        ];
    }

    private static Player PlayerOf(PreparedCase prepared, int firm)
    {
        var free = FreeUnits.Of(prepared, firm);
        List<Choice> choices = [.. free?.Choices(prepared, firm) ?? []];
        foreach (int holder in prepared.MembersOf(firm).Prepend(firm).Distinct())
        {
            string prefix = holder == firm ? "" : $"{prepared.NameOf(holder)}.";
            foreach (var range in RangesOf(prepared, holder).SelectMany(range => range.IsFree ? Undone(prepared, holder) : [range]))
            {
                // Free offers cover any range of their units' markups and of what those withhold.
                var axis = new Axis(holder, range.Lever);
                if (!choices.Exists(choice => choice.Axis == axis))
                {
                    choices.Add(new(axis, prefix + Levers.KeyOf(range.Lever), range.Low, range.High) { IsFree = range.IsFree });
                }
            }
        }

        return new(firm, prepared.NameOf(firm), [.. choices]) { Free = free };
    }

    /// <summary>An owner's own markup and withholding would add to its free offers, so they are held at 0.</summary>
    private static IEnumerable<LeverRange> Undone(PreparedCase prepared, int holder)
    {
        var written = prepared.Strategies[holder];
        return
            from lever in (Lever[])[Lever.Withhold, Lever.Markup]
            where written.Levers[lever] != 0 || written.LeversByPeriod?.ContainsKey(lever) == true
            select LeverRange.Free with { Lever = lever };
    }

    private static IEnumerable<LeverRange> RangesOf(PreparedCase prepared, int holder)
    {
        var game = prepared.Source.Game;
        if (game.TryGetValue(prepared.NameOf(holder), out var given))
        {
            return given.OrderBy(range => range.Lever);
        }

        bool playsByDefault = game.Count == 0 && prepared.Participants.ElementAtOrDefault(holder) is WindFarm;
        return playsByDefault ? LeverRanges.Of(prepared, holder) : [];
    }

    private static IEnumerable<string> Warnings(PreparedCase prepared)
    {
        if (prepared.Source.Game.Count == 0)
        {
            yield return "The study has no game section, so every farm plays. It may withhold or overstate up to twice its widest "
                + "true range (at least a quarter of its forecast), and where the design reads ranges, declare a downward range "
                + "from none to that much more than the truth.";
        }

        if (prepared.Weather.Distribution == Distribution.Replay)
        {
            yield return "A replay has one scenario and no fresh ones, so these gains are those of hindsight, and have no error bars.";
        }
    }
}
