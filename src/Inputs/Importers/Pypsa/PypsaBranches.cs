namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>A network's lines, transformers and links.</summary>
internal sealed class PypsaBranches
{
    /// <summary>Reactances are written per unit on this many MVA.</summary>
    private const double BasePower = 100;

    /// <summary>Stands for no reactance, as a share of the least that a line has.</summary>
    private const double Negligible = 1e-6;

    private readonly PypsaSource _source;
    private readonly PypsaBuses _buses;
    private readonly BranchTypes _types;
    private readonly HashSet<string> _ids = [];

    public PypsaBranches(PypsaSource source, PypsaBuses buses)
    {
        _source = source;
        _buses = buses;
        _types = new(source.Folder);
        var lines = source.Components("lines").Select(ReadLine).Concat(source.Components("transformers").Select(ReadTransformer));
        AddLines([.. lines.Where(Conducts)]);
        source.Components("links").ForEach(AddLink);
    }

    public ImportedTable Lines { get; } = new();

    public ImportedTable Links { get; } = new();

    private ImportNotes Notes => _source.Notes;

    /// <summary>A study with no branch at all is one node, so buses that nothing joins get links that carry nothing.</summary>
    public void KeepApart(IReadOnlyList<string> buses)
    {
        if (Lines.Count + Links.Count > 0)
        {
            return;
        }

        foreach (var (from, to) in buses.Zip(buses.Skip(1)))
        {
            Notes.Assumed("Nothing joins the buses, so links of no capacity keep them apart", $"{from}-{to}");
            Links.Add(("from", from), ("to", to), ("capacity", 0));
        }
    }

    /// <summary>Outside AC networks, PyPSA shares flow by resistance.</summary>
    private PassiveBranch ReadLine(Component line)
    {
        var bus = _buses.Of(line, "bus0");
        bool isAc = PypsaBuses.IsAc(bus);
        double ohms = _types.OfLine(line) is { } type
            ? (isAc ? type.Reactance : type.Resistance) * line.Number("length", 0) / line.Number("num_parallel", 1)
            : line.Number(isAc ? "x" : "r", 0);
        double kilovolts = bus.Number("v_nom", 1);
        return new(line, "line", BasePower * ohms / (kilovolts * kilovolts), _source.Rating(line, "s_nom"));
    }

    private PassiveBranch ReadTransformer(Component transformer)
    {
        bool isAc = PypsaBuses.IsAc(_buses.Of(transformer, "bus0"));
        double perUnit = transformer.Number(isAc ? "x" : "r", 0);
        double tapRatio = transformer.Number("tap_ratio", 1);
        double rating = transformer.Number("s_nom", 0);
        if (_types.OfTransformer(transformer) is { } type)
        {
            double percent = isAc ? Math.Sqrt(type.Impedance * type.Impedance - type.Resistance * type.Resistance) : type.Resistance;
            perUnit = percent / 100 / transformer.Number("num_parallel", 1);
            tapRatio = 1 + (transformer.Number("tap_position", 0) - type.NeutralTap) * type.TapStep / 100;
            rating = type.Rating;
        }

        if (!transformer.Series("phase_shift", 0).Is(0))
        {
            Notes.LeftOut("Phase shifts, as in the optimisation of PyPSA 1.1", transformer.Name);
        }

        return new(transformer, "transformer", BasePower * perUnit * tapRatio / rating, _source.Rating(transformer, "s_nom", rating));
    }

    private bool Conducts(PassiveBranch branch)
    {
        bool conducts = _buses.Of(branch.Row, "bus0") != _buses.Of(branch.Row, "bus1") && double.IsFinite(branch.Reactance);
        if (!conducts)
        {
            Notes.LeftOut("Branches from a bus to itself, or whose reactance is not finite", branch.Row.Name);
        }

        return conducts;
    }

    private void AddLines(List<PassiveBranch> lines)
    {
        double least = lines.Select(line => Math.Abs(line.Reactance)).Where(reactance => reactance > 0).DefaultIfEmpty(1).Min();
        double smallest = Math.Max(Negligible * least, 1 / Limits.Magnitude);
        foreach (var (row, word, reactance, rating) in lines)
        {
            bool isTooSmall = Math.Abs(reactance) < smallest;
            if (isTooSmall)
            {
                Notes.Assumed("Branches without reactance get a tiny one. A loop of only these then shares its flow evenly", row.Name);
            }

            string id = _source.NewId(_ids, row.Name, word);
            var limit = row.Series("s_max_pu", 1).Times(rating);
            Cell[] capacity = limit.Least >= Limits.Magnitude ? [] : [_source.Series.Cell("capacity", $"{word} {id}", limit)];
            Lines.Add([("id", id), .. Ends(row), ("reactance", isTooSmall ? smallest : reactance), .. capacity]);
        }
    }

    private void AddLink(Component link)
    {
        var (from, to) = (_buses.Of(link, "bus0"), _buses.Of(link, "bus1"));
        var most = link.Series("p_max_pu", 1);
        var least = link.Series("p_min_pu", 0);
        if (!_buses.IsElectric(from) || !_buses.IsElectric(to) || least.Most > 0 || most.Least < 0 || !IsPlain(link))
        {
            Notes.Unsupported(link, "Links with losses, costs, ramps, commitment or a forced flow, or to buses of other carriers");
            return;
        }

        double rating = _source.Rating(link, "p_nom");
        if (from == to)
        {
            Notes.LeftOut("Links from a bus to itself", link.Name);
            return;
        }

        string id = _source.NewId(_ids, link.Name, "link");
        Links.Add([
            ("id", id), .. Ends(link),
            _source.Series.Cell("capacity", $"link {id}", most.Times(rating)),
            _source.Series.Cell("capacity_back", $"link {id}", least.Times(-rating))]);
    }

    private static bool IsPlain(Component link) =>
        link.Series("efficiency", 1).Is(1)
        && ((string[])["marginal_cost", "marginal_cost_quadratic", "delay"]).All(attribute => link.Series(attribute, 0).Is(0))
        && ((string[])["ramp_limit_up", "ramp_limit_down"]).All(attribute => link.Series(attribute, double.NaN).Is(double.NaN))
        && link.SetPoint("p_set").Is(double.NaN)
        && !link.Flag("committable")
        && !link.Attributes.Any(attribute => attribute is ['b', 'u', 's', >= '2' and <= '9'] && link.Text(attribute) != "");

    private static Cell[] Ends(Component branch) => [("from", branch.Text("bus0")), ("to", branch.Text("bus1"))];

    /// <param name="Word">What it is.</param>
    private sealed record PassiveBranch(Component Row, string Word, double Reactance, double Rating);
}
