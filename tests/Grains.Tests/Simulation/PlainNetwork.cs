using Google.OrTools.LinearSolver;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>A least-cost program on a study's lines and links, written with angles and apart from the product's.</summary>
internal sealed class PlainNetwork : IDisposable
{
    private readonly Dictionary<string, Constraint> _balances;

    /// <param name="limited">Whether the lines' capacities count.</param>
    public PlainNetwork(MarketCase source, bool limited = true)
        : this(source.Lines.SelectMany(line => new[] { line.From, line.To }).Distinct().DefaultIfEmpty(""))
    {
        var angles =
            _balances.Keys.ToDictionary(bus => bus, bus => Solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, ""));
        angles.Values.First().SetBounds(0, 0);
        foreach (var line in source.Lines)
        {
            double capacity = limited ? line.Capacity[0] : double.PositiveInfinity;
            var flow = Join(line.From, line.To, capacity, capacity);
            Solver.Add(line.Reactance * flow == angles[line.From] - angles[line.To]);
            LineFlows.Add(flow);
        }

        LinkFlows = [.. source.Links.Select(link => Join(link.From, link.To, link.Capacity[0], (link.CapacityBack ?? link.Capacity)[0]))];
    }

    /// <summary>Nothing joins the buses yet.</summary>
    public PlainNetwork(IEnumerable<string> buses) => _balances = buses.ToDictionary(bus => bus, _ => Solver.MakeConstraint(0, 0));

    public Solver Solver { get; } = Solver.CreateSolver("GLOP");

    public List<Variable> LineFlows { get; } = [];

    public Variable[] LinkFlows { get; } = [];

    public IEnumerable<string> Buses => _balances.Keys;

    public Variable Join(string from, string to, double forth, double back)
    {
        var flow = Solver.MakeNumVar(-back, forth, "");
        _balances[from].SetCoefficient(flow, -1);
        _balances[to].SetCoefficient(flow, 1);
        return flow;
    }

    public Variable Add(string bus, int direction, double most, double price)
    {
        var amount = Solver.MakeNumVar(0, Math.Max(most, 0), "");
        _balances[bus ?? ""].SetCoefficient(amount, direction);
        Solver.Objective().SetCoefficient(amount, direction * price);
        return amount;
    }

    public void Inject(string bus, double power)
    {
        var balance = _balances[bus ?? ""];
        balance.SetBounds(balance.Lb() - power, balance.Ub() - power);
    }

    public double LeastCost()
    {
        Assert.Equal(Solver.ResultStatus.OPTIMAL, Solver.Solve());
        return Solver.Objective().Value();
    }

    public double Price(string bus) => _balances[bus ?? ""].DualValue();

    public void Dispose() => Solver.Dispose();
}
