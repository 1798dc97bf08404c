using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Formulations.Sharing;

/// <summary>
/// Equal offers of one reserve product share their total in proportion to what each could hold. A unit may make room by
/// passing energy to others at its bus and energy price, which costs nothing; <see cref="EnergyTies"/> then moves it.
/// </summary>
internal sealed class ReserveTies(TieRule rule, PriceLadder ladder, ReserveProduct product, EnergyTies energyTies)
{
    private readonly List<int> _members = [], _onLevel = [];
    private readonly List<Claim> _claims = [], _claimsOnLevel = [];
    private readonly List<Leeway> _leeways = [];
    private int[][]? _ties, _tiesAtOneBus;
    private PriceLevel[][]? _levelsByBid;

    private bool IsUp => product == ReserveProduct.ReserveUp;

    /// <summary>Gives producers that differ in nothing but their ids the same schedule. The mean of two optima is one too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AverageTwins(Schedule schedule)
    {
        foreach (int[] tie in TiesIn(schedule) is [_, ..] ties ? _tiesAtOneBus ??= ByBus(ties) : [])
        {
            for (int first = 0; first < tie.Length - 1; first++)
            {
                var bid = ladder.Bids[tie[first]];
                if (bid.Reserve(product).Limit > 0 && MayMove(bid))
                {
                    AverageTwinsOf(bid, tie.AsSpan(first), schedule);
                }
            }
        }
    }

    public void Share(Schedule schedule)
    {
        foreach (int[] tie in TiesIn(schedule))
        {
            Share(tie, Standing.Safe, schedule);
            if (IsUp && rule.Farms != FarmTies.Equal)
            {
                Share(tie, Standing.AssuredApart, schedule);
                Share(tie, Standing.Risky, schedule);
            }
        }
    }

    private static bool AreTwins(Bid first, Bid second) => first.Bus == second.Bus && first.Quantity == second.Quantity && first.MustRun == second.MustRun
        && first.ReserveUp == second.ReserveUp && first.ReserveDown == second.ReserveDown
        && first.RangeDown == second.RangeDown && first.RangeUp == second.RangeUp
        && PriceLadder.HaveSamePrices(first, second) && (first.Steps == second.Steps || (first.Steps ?? []).SequenceEqual(second.Steps ?? []));

    /// <summary>Only producers at one bus can be twins.</summary>
    private int[][] ByBus(int[][] ties) =>
        [.. ties.SelectMany(tie => tie.GroupBy(index => ladder.Bids[index].Bus, (_, atBus) => atBus.ToArray())).Where(tie => tie.Length > 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageTwinsOf(Bid bid, ReadOnlySpan<int> candidates, Schedule schedule)
    {
        _members.Clear();
        foreach (int other in candidates)
        {
            if (AreTwins(bid, ladder.Bids[other]))
            {
                _members.Add(other);
            }
        }

        if (_members.Count > 1)
        {
            Average(schedule.Energy);
            Average(schedule.Up);
            Average(schedule.Down);
        }
    }

    private void Average(double[] values)
    {
        double sum = 0;
        foreach (int twin in _members)
        {
            sum += values[twin];
        }

        foreach (int twin in _members)
        {
            values[twin] = sum / _members.Count;
        }
    }

    private bool MayMove(Bid bid) => rule.TakesPart?.Invoke(bid) ?? true;

    /// <summary>Groups of producers whose offers are equal, or none while nothing is held.</summary>
    private int[][] TiesIn(Schedule schedule) => !schedule.Held(product).ContainsAnyExcept(0) ? [] : _ties ??=
    [
        .. Enumerable.Range(0, ladder.Bids.Length)
            .Where(index => ladder.Bids[index].Sells)
            .GroupBy(index => (
                ladder.Bids[index].Reserve(product).Price,
                rule.ActivationMatters ? ladder.Bids[index].Reserve(product).ActivationPrice : 0,
                rule.BusMatters ? ladder.Bids[index].Bus : 0))
            .Select(tie => tie.ToArray())
            .Where(tie => tie.Length > 1),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Share(int[] tie, Standing standing, Schedule schedule)
    {
        double[] held = schedule.Held(product);
        double total = 0;
        _members.Clear();
        foreach (int bid in tie)
        {
            if (ladder.Bids[bid].Reserve(product).Limit > 0 && StandingOf(bid, schedule) == standing)
            {
                _members.Add(bid);
                total += held[bid];
            }
        }

        if (_members.Count < 2 || total == 0)
        {
            return;
        }

        _claims.Clear();
        _leeways.Clear();
        foreach (int bid in _members)
        {
            var leeway = LeewayOf(bid, standing, schedule);
            _leeways.Add(leeway);
            _claims.Add(new(leeway.Most, 0, leeway.Most));
        }

        LimitToSpareEnergy(schedule);
        double rate = FairShares.Rate(CollectionsMarshal.AsSpan(_claims), total);
        for (int member = 0; member < _members.Count; member++)
        {
            held[_members[member]] = _claims[member].At(rate);
        }

        energyTies.Share(schedule);
    }

    /// <summary>The members on one energy level can together give up only as much energy as the level has room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitToSpareEnergy(Schedule schedule)
    {
        double[] held = schedule.Held(product);
        for (int first = 0; first < _members.Count; first++)
        {
            if (_leeways[first].Level is not { } level || !TryListLevel(level, first))
            {
                continue;
            }

            double taken = 0;
            _claimsOnLevel.Clear();
            foreach (int member in _onLevel)
            {
                _claimsOnLevel.Add(_claims[member] with { Least = _leeways[member].Free });
                taken += Math.Max(held[_members[member]], _leeways[member].Free);
            }

            double rate = FairShares.Rate(CollectionsMarshal.AsSpan(_claimsOnLevel), Spare(level, schedule) + taken);
            for (int place = 0; place < _onLevel.Count; place++)
            {
                _claims[_onLevel[place]] = _claims[_onLevel[place]] with { Most = _claimsOnLevel[place].At(rate) };
            }
        }
    }

    /// <summary>Lists the members on a level, unless it has one before <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryListLevel(PriceLevel level, int first)
    {
        _onLevel.Clear();
        var leeways = CollectionsMarshal.AsSpan(_leeways);
        for (int member = 0; member < leeways.Length; member++)
        {
            if (ReferenceEquals(leeways[member].Level, level))
            {
                if (member < first)
                {
                    return false;
                }

                _onLevel.Add(member);
            }
        }

        return true;
    }

    /// <summary>Under the light robust designs a farm's up reserve counts towards its exposure, and towards the need for reserve.</summary>
    private Standing StandingOf(int index, Schedule schedule) =>
        !IsUp || rule.Farms == FarmTies.Equal || ladder.Bids[index].Kind != ParticipantKind.Wind ? Standing.Safe
        : schedule.Energy[index] >= ladder.Bids[index].Assured - Schedule.Noise ? Standing.Risky
        : rule.Farms == FarmTies.Apart ? Standing.AssuredApart : Standing.Safe;

    private bool MayPassEnergy(Bid bid) => bid.Sells && MayMove(bid) && (rule.Farms == FarmTies.Equal || bid.Kind != ParticipantKind.Wind);

    private Leeway LeewayOf(int index, Standing standing, Schedule schedule)
    {
        var bid = ladder.Bids[index];
        var (limit, energy, held) = (bid.Reserve(product).Limit, schedule.Energy[index], schedule.Held(product)[index]);
        double ceiling = rule.Farms != FarmTies.Equal && bid.Kind == ParticipantKind.Wind && standing != Standing.Risky ? bid.Assured : bid.Quantity;
        double RoomAt(double output) => Math.Clamp(IsUp ? ceiling - output : output - bid.LeastEnergy, 0, limit);

        if (!MayPassEnergy(bid) || MarginalLevel(index, schedule) is not { } level)
        {
            return new(null, 0, Math.Max(RoomAt(energy), held));
        }

        // Neighbouring steps may have the same price.
        var levels = LevelsOf(index);
        var (from, to) = (bid.Stretch(Array.IndexOf(levels, level)).From, bid.Stretch(Array.LastIndexOf(levels, level)).To);
        double furthest = IsUp ? Math.Max(from, bid.LeastEnergy + schedule.Down[index]) : Math.Min(to, bid.Quantity - schedule.Up[index]);
        return new(level, RoomAt(IsUp ? to : from), Math.Max(RoomAt(furthest), held));
    }

    /// <summary>The level at the unit's output on which it could trade energy with others, if there is one.</summary>
    private PriceLevel? MarginalLevel(int index, Schedule schedule)
    {
        var (bid, energy) = (ladder.Bids[index], schedule.Energy[index]);
        for (int step = 0; step < bid.StepCount; step++)
        {
            var (from, to) = bid.Stretch(step);
            var level = LevelsOf(index)[step];
            if (level.Steps.Length > 1 && to > from && energy >= from - Schedule.Noise && energy <= to + Schedule.Noise
                && (energy < to - Schedule.Noise || !IsFull(level, schedule)))
            {
                return level;
            }
        }

        return null;
    }

    private bool IsFull(PriceLevel level, Schedule schedule) => level.Steps.All(step =>
        !MayPassEnergy(ladder.Bids[step.Bid]) || schedule.Energy[step.Bid] >= ladder.Bids[step.Bid].Stretch(step.Step).To - Schedule.Noise);

    /// <summary>How much more energy the level could take, for up reserve, or give up, for down reserve.</summary>
    private double Spare(PriceLevel level, Schedule schedule) => level.Steps.Sum(step =>
    {
        // A member that trades on another level may fill its room on this one with reserve.
        var bid = ladder.Bids[step.Bid];
        if (!MayPassEnergy(bid) || (_members.IndexOf(step.Bid) is >= 0 and int member && _leeways[member].Level != level))
        {
            return 0;
        }

        var (from, to) = bid.Stretch(step.Step);
        double Within(double output) => Math.Max(Math.Min(output, to), from);
        double at = Within(schedule.Energy[step.Bid]);
        return IsUp ? Within(bid.Quantity - schedule.Up[step.Bid]) - at : at - Within(bid.LeastEnergy + schedule.Down[step.Bid]);
    });

    private PriceLevel[] LevelsOf(int bid) => (_levelsByBid ??= LevelsByBid())[bid];

    private PriceLevel[][] LevelsByBid()
    {
        PriceLevel[][] levels = [.. ladder.Bids.ToArray().Select(bid => new PriceLevel[bid.StepCount])];
        foreach (var level in ladder.Levels)
        {
            Array.ForEach(level.Steps, step => levels[step.Bid][step.Step] = level);
        }

        return levels;
    }

    /// <summary>Who may share with whom: reserve moves only within a standing.</summary>
    private enum Standing
    {
        Safe,
        AssuredApart,
        Risky,
    }

    /// <param name="Level">Where it can pass energy to others, if anywhere.</param>
    /// <param name="Free">What it can hold without taking any room from that level.</param>
    /// <param name="Most">What it can hold at all.</param>
    private readonly record struct Leeway(PriceLevel? Level, double Free, double Most);
}
