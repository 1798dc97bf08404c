namespace Windfall.Markets.Designs;

/// <summary>Keeps a design's model, and the solver's work on it, until a horizon no longer fits it.</summary>
/// <param name="formulate">Adds the design's pieces to a new model, and returns how to clear whatever that model then holds.</param>
internal sealed class KeptClearer(ReserveHolders holders, LpEngine engine, Func<MarketModel, Func<Clearing[]>> formulate) : HorizonClearer
{
    private (MarketModel Model, Func<Clearing[]> Clear)? _kept;

    protected override IDisposable? Inner => _kept?.Model;

    public override Clearing[] Clear(Horizon horizon)
    {
        if (_kept?.Model.TryLoad(horizon) != true)
        {
            Dispose();
            var model = new MarketModel(horizon, holders, engine);
            _kept = (model, formulate(model));
        }

        return _kept.Value.Clear();
    }
}
