using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement.RealTime;

/// <summary>One scenario of a delivery at a time, as a <see cref="BalancingBook"/> reads it.</summary>
internal sealed class Realisation
{
    private readonly int _participants;
    private readonly bool[] _mayBeNegative;

    /// <summary>The places that can differ between scenarios.</summary>
    private readonly int[] _uncertain;
    private readonly double[] _key;
    private readonly List<(int Place, Column Figure)> _varying = [];

    public Realisation(PreparedCase prepared)
    {
        _participants = prepared.Participants.Count;
        Movers = Array.FindAll(prepared.RealTime.Movers, index => prepared.Participants[index] is not WindFarm);
        Values = new double[(Movers.Length > 0 ? 3 : 1) * _participants];
        _mayBeNegative = [.. Values.Select((_, place) => place < _participants && prepared.Participants[place] is Storage)];
        _uncertain = [.. prepared.Weather.Uncertain,
            .. Movers.SelectMany(index => (int[])[index, _participants + index, 2 * _participants + index])];
        _key = new double[_uncertain.Length];
    }

    /// <summary>The units and stores that may leave their schedules.</summary>
    public int[] Movers { get; }

    public double[] Values { get; }

    /// <summary>Whether the scenarios of the delivery differ.</summary>
    public bool Varies => _varying.Count > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Delivery delivery)
    {
        _varying.Clear();
        for (int index = 0; index < _participants; index++)
        {
            Note(index, delivery.Actual[index]);
        }

        foreach (int index in Movers)
        {
            Note(_participants + index, delivery.Departures!.RoomUp[index]);
            Note(2 * _participants + index, delivery.Departures.RoomDown[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int scenario)
    {
        foreach (var (place, figure) in _varying)
        {
            Set(place, figure[scenario]);
        }
    }

    /// <summary>All that tells it from the other realisations of its schedule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] Key()
    {
        for (int slot = 0; slot < _key.Length; slot++)
        {
            _key[slot] = Values[_uncertain[slot]];
        }

        return _key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(int place, Column figure)
    {
        Set(place, figure.Constant);
        if (!figure.IsConstant)
        {
            _varying.Add((place, figure));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int place, double value) => Values[place] = _mayBeNegative[place] ? value : Math.Max(value, 0);
}
