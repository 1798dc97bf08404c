using Windfall.Inputs.Importers;
using Windfall.Inputs.Importers.Pypsa;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Strategies;

namespace Windfall.Inputs.Tests;

/// <summary>Made-up networks, laid out as PyPSA exports them. A tilde stands for each line break.</summary>
public sealed class PypsaTests : Scratch
{
    /// <summary>One bus, whose load of 50, 150 and 50 needs the dear unit in the second hour.</summary>
    public PypsaTests()
    {
        File("buses", "name~007");
        File("snapshots", ",snapshot,objective,stores~0,2025-01-01 00:00:00,1,1~1,2025-01-01 01:00:00,1,1~2,2025-01-01 02:00:00,1,1");
        File("generators", "name,bus,p_nom,marginal_cost~cheap,007,100,10~dear,007,100,50");
        File("loads", "name,bus~cheap,007");
        File("loads-p_set", ",cheap~0,50~1,150~2,50");
    }

    [Theory]
    [InlineData(4500, "")]
    [InlineData(4500, "loads-p_set:\tcheap~0\t50~1\t150~2\t50")]
    [InlineData(4500, "loads-p_set:name,cheap~2025-01-01 02:00:00,50~2025-01-01 00:00:00,50~2025-01-01 01:00:00,150")]
    [InlineData(3 * 4500, "snapshots:,snapshot,objective,stores~0,a,3,3~1,b,3,3~2,c,3,3")]
    [InlineData(4500 / 4.0, "snapshots:,snapshot,objective,stores~0,a,0.25,0.25~1,b,0.25,0.25~2,c,0.25,0.25")]
    [InlineData(4500 + 2 * 20 * 40, "generators:name,bus,p_nom,marginal_cost,p_min_pu~cheap,007,100,10,0~dear,007,100,50,0.2")]
    [InlineData(4500 + 30 * 40, "generators:name,bus,p_nom,marginal_cost,ramp_limit_up~cheap,007,100,10,0.2~dear,007,100,50,")]
    [InlineData(4500, "generators:name,bus,p_nom,marginal_cost,sign~cheap,007,100,10,1~dear,007,inf,0.05,0.001")]
    [InlineData(250 * 50, "generators:name,bus,p_nom,marginal_cost,active~cheap,007,100,10,False~dear,007,200,50,True")]
    [InlineData(4500 + 10 * 40, "generators-p_set:,dear~0,10~1,~2,")]
    [InlineData(4500 - 50 * 10, "loads-p_set:,cheap~0,50~1,150~2,0")]
    [InlineData(4500 - 25 * 50 + 50 * 10, "storage_units:name,bus,p_nom,efficiency_store~cheap,007,50,0.5")]
    [InlineData(4500 - 20 * 50, "storage_units:name,bus,p_nom,efficiency_store,state_of_charge_initial~dam,007,50,0,20")]
    [InlineData(
        2500,
        "generators:name,bus,p_nom,marginal_cost,p_nom_extendable,p_nom_opt~cheap,007,100,10,True,150~dear,007,100,50,False,100")]
    [InlineData(
        4500 + 700 + 30 + 2 * 5 + 20 * 40,
        "generators:name,bus,p_nom,marginal_cost,committable,p_min_pu,start_up_cost,shut_down_cost,stand_by_cost,min_up_time,up_time_before"
        + "~cheap,007,100,10,False,0,0,0,0,0,1~dear,007,100,50,True,0.2,700,30,5,2,0",
        "loads-p_set:,cheap~0,150~1,50~2,50")]
    [InlineData(250 * 50, "buses:name~007~far", "generators:name,bus,p_nom,marginal_cost~cheap,far,100,10~dear,007,200,50")]
    [InlineData(
        90 * 10 + 160 * 50,
        "buses:name,country~007,DE~far,DE", "generators:name,bus,p_nom,marginal_cost~cheap,far,100,10~dear,007,200,50",
        "links:name,bus0,bus1,p_nom,p_min_pu~cable,007,far,60,-0.5")]
    public void The_cost_is_what_the_network_costs_by_hand(double cost, params string[] files)
    {
        Files(files);

        Assert.Equal(cost, CostOf(Clear(Import())), 1e-6);
    }

    /// <summary>The line is 0.246 × 100 / 2 ohms at 380 kV, and the transformer takes its share by reactance × tap / rating.</summary>
    [Fact]
    public void Parallel_branches_share_flow_by_their_reactances_per_unit()
    {
        File("buses", "name,v_nom,country,x,y~007,380,DE,1,2~far,380,DK,3,4");
        File("generators", "name,bus,p_nom,marginal_cost~far,far,900,10");
        File("lines", "name,bus0,bus1,type,length,num_parallel,s_nom~1,far,007,Al/St 240/40 4-bundle 380.0,100,2,500");
        File("transformers", "name,bus0,bus1,x,s_nom,tap_ratio~1,far,007,0.1,500,1.1");
        double line = 12.3 / (380 * 380), transformer = 0.1 * 1.1 / 500;

        var study = Load(Import());

        Assert.Equal(50 * line / (line + transformer), Clear(Import()).Hours[0].Flows["1 transformer"], 1e-6);
        Assert.Equal([("007", "DE"), ("far", "DK")], study.Points[0].Case.Buses.Select(bus => (bus.Id, bus.Zone)));
    }

    [Fact]
    public void Wind_and_solar_are_farms_and_owners_carry_over()
    {
        File("generators", "name,bus,p_nom,carrier,owner~roof 5 kW,007,200,solar,=firm~dear,007,200,gas,");
        File("generators-p_max_pu", ",roof 5 kW~0,0~1,0.5~2,0.25");

        var farm = Assert.Single(Load(Import(new(ErrorShare: 0.1))).Points[0].Case.Wind);

        Assert.Equal(("roof 5 kW", "=firm", 20), (farm.Id, farm.Owner, farm.ErrorSd[0]));
        Assert.Equal([0, 100, 50], farm.Forecast.Values.ToArray());
    }

    [Theory]
    [InlineData("tank", "stores:name,bus~tank,007")]
    [InlineData("co2", "global_constraints:name,constant~co2,5")]
    [InlineData("lossy", "buses:name~007~far", "links:name,bus0,bus1,p_nom,efficiency~lossy,007,far,5,0.9")]
    [InlineData("boiler", "buses:name,carrier~007,AC~town,heat", "generators:name,bus,p_nom~all,007,200~boiler,town,5")]
    [InlineData("new", "generators:name,bus,p_nom,p_nom_extendable~all,007,200,False~new,007,0,True")]
    [InlineData("leaky", "storage_units:name,bus,p_nom,standing_loss~leaky,007,5,0.01")]
    [InlineData("Uneven", "snapshots:,snapshot,objective,stores~0,a,1,1~1,b,2,2~2,c,1,1")]
    [InlineData("2040", "snapshots:,period,timestep~0,2030,a~1,2030,b~2,2040,a")]
    public void What_would_change_the_answer_is_refused_by_name_or_skipped_with_a_note(string name, params string[] files)
    {
        Files(files);

        AssertMentions(string.Join('\n', Problems(() => Import())), name, "--skip-unsupported");
        var skipped = Import(new(SkipUnsupported: true));
        AssertMentions(string.Join('\n', skipped.LeftOut), name);
        Assert.NotEmpty(Clear(skipped).Hours);
    }

    [Theory]
    [InlineData("generators.csv:2", "generators:name,bus,p_nom~g,070,5")]
    [InlineData("generators.csv:2", "generators:name,bus,p_nom~g,007,much")]
    [InlineData("loads-p_set.csv:1", "loads-p_set:,cheap~0,50")]
    [InlineData("loads-p_set.csv:3", "loads-p_set:,cheap~0,50~1,~2,50")]
    [InlineData("loads-p_set.csv:3", "loads-p_set:,cheap~0,50~1,inf~2,50")]
    [InlineData("loads.csv:1", "loads:name,Bus~cheap,007")]
    [InlineData("lines.csv:2", "buses:name~007~far", "lines:name,bus0,bus1,type~1,007,far,rope")]
    public void A_faulty_file_is_named_with_its_line(string place, params string[] files)
    {
        Files(files);

        AssertMentions(Assert.Single(Problems(() => Import())), place);
    }

    [Fact]
    public void A_series_that_names_no_component_is_noted()
    {
        File("generators-p_max_pu", ",Cheap~0,1~1,0~2,1");

        Assert.Contains(Import().LeftOut, note => note.Contains("Cheap in generators-p_max_pu.csv", StringComparison.Ordinal));
    }

    [Fact]
    public void A_source_that_makes_no_valid_study_is_refused()
    {
        File("generators", "name,bus,p_nom,p_min_pu,p_max_pu~stuck,007,100,0.5,0.2");

        AssertMentions(string.Join('\n', Problems(() => ImportCheck.Load(Import().Files))), "stuck", "nothing was written");
    }

    private static double CostOf(ClearPoint point) => point.Days?.Sum(day => day.Cost) ?? point.Hours.Sum(hour => hour.EnergyCost);

    private void File(string name, string text) => Write($"network/{name}.csv", text.Replace('~', '\n'));

    private void Files(string[] files) =>
        Array.ForEach(Array.FindAll(files, file => file != ""), file => File(file.Split(':', 2)[0], file.Split(':', 2)[1]));

    private ImportedStudy Import(PypsaOptions options = null) => PypsaImporter.Import(Path.Combine(Folder, "network"), options ?? new());

    private ClearPoint Clear(ImportedStudy imported) =>
        DayAhead.Clear(new(Load(imported, "market.gap=0"), Extensions.None), Declarations.Truthful, default).Points[0];
}
