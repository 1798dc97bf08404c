using System.Text.RegularExpressions;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>A network's generators, loads and storage units.</summary>
internal sealed partial class PypsaParticipants
{
    private const int QuadraticSteps = 50;

    private readonly PypsaSource _source;
    private readonly PypsaBuses _buses;
    private readonly double _errorShare;
    private readonly HashSet<string> _ids;
    private readonly List<string> _usedBuses = [];

    /// <param name="errorShare">The standard deviation of a farm's error, as a share of its capacity.</param>
    public PypsaParticipants(PypsaSource source, PypsaBuses buses, double errorShare)
    {
        _source = source;
        _buses = buses;
        _errorShare = errorShare;
        var (generators, loads, stores) = (Electric("generators"), Electric("loads"), Electric("storage_units"));

        // An owner needs a name that is no participant's.
        _ids = [.. generators.Concat(loads).Concat(stores).Select(component => component.Text("owner"))];
        generators.ForEach(AddGenerator);
        stores.ForEach(AddStore);
        loads.ForEach(AddLoad);
    }

    public ImportedTable Conventional { get; } = new();

    public ImportedTable Wind { get; } = new();

    public ImportedTable Demand { get; } = new();

    public ImportedTable Storage { get; } = new();

    public IReadOnlyList<string> UsedBuses => [.. _usedBuses.Distinct()];

    /// <summary>The highest price of any offer or bid.</summary>
    public double DearestPrice { get; private set; }

    private ImportNotes Notes => _source.Notes;

    private SeriesFiles Series => _source.Series;

    [GeneratedRegex(@"wind|solar|photovolt|(?<!\p{L})pv(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex WindOrSolar();

    private List<Component> Electric(string kind)
    {
        var byCarrier = _source.Components(kind).ToLookup(component => _buses.IsElectric(_buses.Of(component, "bus")));
        foreach (var other in byCarrier[false])
        {
            Notes.Unsupported(other, "Components at buses that carry no electricity");
        }

        return [.. byCarrier[true]];
    }

    private (string Id, Cell[] Cells) Place(Component component, string word)
    {
        string id = _source.NewId(_ids, component.Name, word);
        _usedBuses.Add(component.Text("bus"));
        Cell[] owner = component.Text("owner") is not "" and var name ? [("owner", name)] : [];
        return (id, [("id", id), ("bus", component.Text("bus")), .. owner]);
    }

    private void AddGenerator(Component generator)
    {
        Notes.RequireDefaults(generator, ("e_sum_min", double.NegativeInfinity), ("e_sum_max", double.PositiveInfinity));
        double sign = generator.Number("sign", 1);
        double rating = Math.Abs(sign) * _source.Rating(generator, "p_nom");
        if (!(rating > 0))
        {
            Notes.LeftOut("Generators without capacity", generator.Name);
            return;
        }

        var fixedAt = generator.SetPoint("p_set").Times(sign);
        BySnapshot Bound(bool isUpper) => (isUpper == sign > 0 ? generator.Series("p_max_pu", 1) : generator.Series("p_min_pu", 0))
            .Times(Math.Sign(sign) * rating)
            .Zip(fixedAt, (bound, set) => double.IsNaN(set) ? bound : set);

        var (least, most) = (Bound(isUpper: false), Bound(isUpper: true));
        var price = generator.Series("marginal_cost", 0).Times(1 / sign);
        DearestPrice = Math.Max(DearestPrice, price.Most);
        var commitment = new PypsaCommitment(_source, generator, rating, least.PositivePart(), most.PositivePart());
        if (commitment.IsCommittable && (!fixedAt.Is(double.NaN) || generator.Number("p_nom_mod", 0) > 0))
        {
            Notes.Unsupported(generator, "Commitment of modules, or beside a p_set");
        }

        if (most.Most > 0 || least.Least >= 0)
        {
            AddProducer(generator, new(rating, least.PositivePart(), most.PositivePart(), price), commitment);
        }

        if (least.Least < 0)
        {
            AddConsumer(generator, least, most, price, commitment);
        }
    }

    private void AddProducer(Component generator, Supply supply, PypsaCommitment commitment)
    {
        var (id, place) = Place(generator, "generator");
        Cell[] mustRun = commitment.IsCommittable || supply.Least.Is(0) ? [] : [Series.Cell("must_run", id, supply.Least)];
        bool isQuadratic = !generator.Series("marginal_cost_quadratic", 0).Is(0);
        bool isWindOrSolar = WindOrSolar().IsMatch(generator.Text("carrier"));
        if (isWindOrSolar && !commitment.LinksPeriods && !isQuadratic)
        {
            double capacity = Math.Min(Math.Max(supply.Rating, supply.Most.Most), Limits.Magnitude);
            Cell[] error = _errorShare > 0 ? [("error_sd", _errorShare * capacity)] : [];
            Wind.Add([
                .. place, ("capacity", capacity), Series.Cell("forecast", id, supply.Most), Series.Cell("price", id, supply.Price),
                .. mustRun, .. error]);
            return;
        }

        if (isWindOrSolar)
        {
            Notes.Assumed("Wind and solar with ramps, commitment or a quadratic cost are conventional units, and certain", generator.Name);
        }

        var offer = (isQuadratic ? QuadraticOffer(generator, supply) : null)
            ?? [Series.Cell("capacity", id, supply.Most), Series.Cell("price", id, supply.Price)];
        Conventional.Add([.. place, .. offer, .. mustRun, .. commitment.Cells(id).Where(cell => cell.Text != "")]);
    }

    /// <returns>Null if steps cannot stand for it.</returns>
    private IEnumerable<Cell>? QuadraticOffer(Component generator, Supply supply)
    {
        var curvature = generator.Series("marginal_cost_quadratic", 0).Times(Math.Pow(generator.Number("sign", 1), -2));
        if (!curvature.IsConstant || curvature[0] < 0 || !supply.Most.IsConstant || !supply.Price.IsConstant
            || supply.Most[0] is 0 or >= Limits.Magnitude)
        {
            Notes.Unsupported(generator, "A marginal_cost_quadratic that is negative, or beside a cost or capacity that varies");
            return null;
        }

        Notes.Assumed($"A quadratic cost becomes {QuadraticSteps} equal steps, which lie a little above it between their ends", generator.Name);
        double width = supply.Most[0] / QuadraticSteps;
        PriceStep[] steps =
            [.. Enumerable.Range(0, QuadraticSteps).Select(step => new PriceStep(width, supply.Price[0] + curvature[0] * width * (2 * step + 1)))];
        DearestPrice = Math.Max(DearestPrice, steps[^1].Price);
        return Cell.Offer(steps);
    }

    /// <summary>The part of a generator's range that lies below zero.</summary>
    private void AddConsumer(Component generator, BySnapshot least, BySnapshot most, BySnapshot price, PypsaCommitment commitment)
    {
        bool hasRamps = ((string[])["ramp_limit_up", "ramp_limit_down"]).Any(limit => !generator.Series(limit, double.NaN).Is(double.NaN));
        if (commitment.IsCommittable || hasRamps || !generator.Series("marginal_cost_quadratic", 0).Is(0))
        {
            Notes.Unsupported(generator, "Ramps, commitment or a quadratic cost of a generator that takes power");
        }

        Notes.Assumed("What a generator may take is demand at its marginal_cost. PyPSA's objective is the cost less that value", generator.Name);
        var forced = most.Times(-1).PositivePart();
        var chosen = least.Times(-1).PositivePart().Zip(forced, (all, surely) => all - surely);
        if (!chosen.Is(0))
        {
            var (id, place) = Place(generator, "buying");
            Demand.Add([.. place, Quantity(id, chosen), Series.Cell("price", id, price)]);
        }

        if (!forced.Is(0))
        {
            var (id, place) = Place(generator, "load");
            Demand.Add([.. place, Quantity(id, forced)]);
        }
    }

    private void AddLoad(Component load)
    {
        var taken = load.Series("p_set", 0).Times(-load.Number("sign", -1));
        var (id, place) = Place(load, "load");
        Demand.Add([.. place, Quantity(id, taken.PositivePart())]);
        if (taken.Least < 0)
        {
            Notes.Assumed("Negative load comes from a unit that must run, at no cost", load.Name);
            var (unit, unitsPlace) = Place(load, "injection");
            var injected = taken.Times(-1).PositivePart();
            Conventional.Add([.. unitsPlace, Series.Cell("capacity", unit, injected), Series.Cell("must_run", unit, injected)]);
        }
    }

    /// <summary>The first is a series even if it is constant, since it is series that give a study its periods.</summary>
    private Cell Quantity(string id, BySnapshot megawatts) =>
        Demand.Count == 0 ? Series.Column("quantity", id, megawatts) : Series.Cell("quantity", id, megawatts);

    private void AddStore(Component store)
    {
        if (PypsaStorageUnit.Read(_source, store) is { } unit)
        {
            var (id, place) = Place(store, "storage");
            Storage.Add([.. place, .. unit.Cells(id)]);
        }
    }

    /// <summary>A generator's MW, and its price.</summary>
    private sealed record Supply(double Rating, BySnapshot Least, BySnapshot Most, BySnapshot Price);
}
