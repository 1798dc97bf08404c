using static System.FormattableString;

namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>The TSO's bands as constraints on the firm: band_low × Q ≤ ΣRU ≤ band_high × Q and B × ΣRU ≤ ΣRD ≤ ΣRU.</summary>
internal sealed class ReserveBands
{
    private readonly RiskAverseModel _model;
    private readonly MarketSettings _settings;
    private readonly Row _upFloor;
    private readonly Row _upCeiling;
    private readonly Row _downFloor;
    private readonly Row _downCeiling;

    public ReserveBands(RiskAverseModel model, MarketSettings settings)
    {
        (_model, _settings) = (model, settings);
        var (program, up, down) = (model.Program, model.Offers.TotalUp, model.Offers.TotalDown);
        _upFloor = program.AddAtLeast(up - settings.BandLow * model.Requirement, 0);
        _upCeiling = program.AddAtMost(up - settings.BandHigh * model.Requirement, 0);
        _downFloor = program.AddAtLeast(down - settings.DownShareMin * up, 0);
        _downCeiling = program.AddAtMost(down - up, 0);
    }

    /// <returns>Null if no schedule meets the bands.</returns>
    public RiskAverseSolution? TryCoOptimize()
    {
        if (_model.Welfare.TryMaximize() is not { } optimum)
        {
            return null;
        }

        var point = _model.ShareTies(optimum);
        double Worth(Row floor, double floorFactor, Row ceiling, double ceilingFactor) =>
            Schedule.Tidy(-floorFactor * point.Dual(floor) - ceilingFactor * point.Dual(ceiling));
        return new(
            point,
            UpPrice: Worth(_upFloor, 1, _upCeiling, 1),
            DownPrice: Worth(_downFloor, 1, _downCeiling, 1),
            Residual: _model.ResidualAt(point),
            EnergyCharge: Worth(_upFloor, _settings.BandLow, _upCeiling, _settings.BandHigh),
            UpCharge: Worth(_downFloor, _settings.DownShareMin, _downCeiling, 1));
    }

    public void Lift() => Array.ForEach([_upFloor, _upCeiling, _downFloor, _downCeiling], row => row.Relax());

    /// <summary>Lets the floors be missed, and names the one that must be. The bands are of no further use.</summary>
    public string WhyInfeasible()
    {
        var program = _model.Program;
        Variable upMissing = program.AddVariable(), downMissing = program.AddVariable();
        _upFloor.Add(upMissing);
        _downFloor.Add(downMissing);
        if (program.TryMinimize(upMissing + downMissing) is not { } least)
        {
            return Infeasibility.OfEnergy(_model.DayAhead.Market) ?? "the reserve that the bands allow cannot cover the shortfall of must-run wind";
        }

        var (product, missing) = least[upMissing] >= least[downMissing] ? ("reserve_up", least[upMissing]) : ("reserve_down", least[downMissing]);
        return Invariant($"must-run output calls for more reserve than the units can hold within the bands: {missing:0.######} MW of {product} is missing");
    }
}
