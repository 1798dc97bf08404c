using static System.FormattableString;

namespace Windfall.Inputs.Importers;

/// <summary>The fuels of RTS-GMLC's units, counted in MMBTU.</summary>
internal sealed class RtsGmlcFuels
{
    public const string Price = "Fuel Price $/MMBTU";

    private const double TonnesInPound = 0.00045359237;

    private readonly Dictionary<(string Name, double Price, double Pounds), string> _ids = [];

    public ImportedTable Table { get; } = new();

    public static string[] Assumptions(bool commits) =>
    [
        "Fuels are counted in MMBTU, and their emissions are tonnes of CO2. A unit's price is its VOM. market.carbon_price is 0."
            + (commits ? " Start and no-load costs stay at the data's fuel prices, and their fuel counts in no emissions." : ""),
    ];

    /// <param name="heatRates">Steps whose prices are MMBTU per MWh.</param>
    public IEnumerable<Cell> Offer(SourceRow unit, IReadOnlyList<PriceStep> heatRates)
    {
        var prices = heatRates.Select(step => step with { Price = unit.Number("VOM") }).ToList();
        var rates = heatRates.Select((step, index) =>
            (Cell)(heatRates.Count == 1 ? "heat_rate" : Invariant($"step{index + 1}_heat_rate"), step.Price));
        return [("fuel", IdOf(unit)), .. Cell.Offer(prices), .. rates];
    }

    /// <summary>Units may give one fuel different prices or emissions, and then it is listed once for each.</summary>
    private string IdOf(SourceRow unit)
    {
        var fuel = (Name: unit["Fuel"], Price: unit.Number(Price), Pounds: unit.Number("Emissions CO2 Lbs/MMBTU"));
        if (!_ids.TryGetValue(fuel, out string? id))
        {
            int namesakes = _ids.Keys.Count(known => known.Name == fuel.Name);
            id = namesakes == 0 ? fuel.Name : Invariant($"{fuel.Name} {namesakes + 1}");
            _ids[fuel] = id;
            Table.Add(("id", id), ("price", fuel.Price), ("emissions", fuel.Pounds * TonnesInPound));
        }

        return id;
    }
}
