using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Uncertainty;

/// <summary>The standard normal z of each participant in a tile, correlated between farms and from period to period.</summary>
internal sealed class NormalProcess
{
    private readonly Weather _weather;
    private readonly RandomStream _common;
    private readonly RandomStream[] _own;
    private readonly Column[] _z;
    private readonly ColumnPool _state = new();
    private readonly ColumnPool _scratch = new();
    private Interval _scenarios;
    private int _nextPeriod;

    public NormalProcess(Weather weather, Purpose purpose)
    {
        _weather = weather;
        _common = weather.Stream(purpose);
        _own = [.. weather.Participants.Select(participant => _common.For(participant.Id))];
        _z = new Column[_own.Length];
    }

    /// <summary>Zero for a participant without a normal error.</summary>
    public Column this[int participant] => _z[participant];

    public void Start(Interval scenarios)
    {
        (_scenarios, _nextPeriod) = (scenarios, _weather.FirstPeriod);
        _state.Reset(scenarios.Count);
        foreach (int participant in _weather.Noisy)
        {
            _z[participant] = _state.Rent();
        }
    }

    /// <summary>Moves on to a period of the series, through all the earlier ones if it remembers them.</summary>
    public void AdvanceTo(int period, bool remember)
    {
        if (_weather.Noisy.Length == 0)
        {
            return;
        }

        double memory = remember ? _weather.Autocorrelation : 0;
        for (int next = memory == 0 ? period : _nextPeriod; next <= period; next++)
        {
            Step(next, next == _weather.FirstPeriod ? 0 : memory);
        }

        _nextPeriod = period + 1;
    }

    private void Step(int period, double memory)
    {
        _scratch.Reset(_scenarios.Count);
        var (correlation, farms) = (_weather.Correlation, _weather.Farms);
        double novelty = Math.Sqrt(1 - memory * memory);
        var common = correlation.Common > 0 ? _scratch.Multiply(Draw(_common, period, _scratch.Rent()), novelty * Math.Sqrt(correlation.Common)) : 0;
        Column[] independent = correlation.Root is null ? [] : [.. _own.Skip(farms.First).Take(farms.Count).Select(own => Draw(own, period, _scratch.Rent()))];
        var fresh = _scratch.Rent();
        foreach (int participant in _weather.Noisy)
        {
            bool isFarm = _weather.IsFarm(participant);
            if (isFarm && correlation.Root is { } root)
            {
                Mix(root[participant - farms.First], independent, fresh);
            }
            else
            {
                Draw(_own[participant], period, fresh);
            }

            var (weight, shared) = isFarm ? (novelty * Math.Sqrt(1 - correlation.Common), common) : (novelty, 0);
            if (Vector512.IsHardwareAccelerated)
            {
                Update<WideLanes>(_z[participant], memory, fresh, weight, shared);
            }
            else
            {
                Update<PlainLanes>(_z[participant], memory, fresh, weight, shared);
            }
        }
    }

    private Column Draw(RandomStream stream, int period, Column target)
    {
        stream.At(period).FillNormal(_scenarios, target.Values);
        return target;
    }

    private void Mix(double[] weights, Column[] independent, Column target)
    {
        for (int farm = 0; farm < weights.Length; farm++)
        {
            ColumnArithmetic.Fill<ColumnArithmetic.ProductSum>(target, _scenarios.Count, weights[farm], independent[farm], farm == 0 ? 0 : target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update<T>(Column z, double memory, Column fresh, double weight, Column common)
        where T : struct, ILanes<T>
    {
        int count = _scenarios.Count;
        VectorCursor target = new(z.Values, count), own = new(fresh.Values, count), shared = VectorCursor.IfVarying(common, count);
        T kept = T.All(memory), novelty = T.All(weight);
        bool remembers = memory != 0;
        for (nuint at = 0; at < (nuint)count; at += 2 * T.Count)
        {
            T low = own.Load<T>(at) * novelty, high = own.Load<T>(at + T.Count) * novelty;
            if (!common.IsConstant)
            {
                low += shared.Load<T>(at);
                high += shared.Load<T>(at + T.Count);
            }

            if (remembers)
            {
                low += target.Load<T>(at) * kept;
                high += target.Load<T>(at + T.Count) * kept;
            }

            target.Store(at, low);
            target.Store(at + T.Count, high);
        }
    }
}
