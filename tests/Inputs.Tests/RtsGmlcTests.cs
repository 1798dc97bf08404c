using Windfall.Inputs.Importers;
using Windfall.Inputs.Overview;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>A made-up system of one day, laid out as RTS-GMLC is.</summary>
public sealed class RtsGmlcTests : Scratch
{
    public RtsGmlcTests()
    {
        static string Periods(string column, int count, Func<int, int> value) =>
            $"Year,Month,Day,Period,{column}\n" + string.Concat(Enumerable.Range(1, count).Select(period => $"2020,1,1,{period},{value(period)}\n"));

        Write("RTS_Data/SourceData/bus.csv", "Bus ID,MW Load,Area,lat,lng\n101,30,1,33,-113.5\n102,10,1,34,-114\n103,0,2,35,-115");
        Write("RTS_Data/SourceData/dc_branch.csv", "UID,From Bus,To Bus,MW Load\nDC1,101,103,100");
        Write("RTS_Data/SourceData/branch.csv", "UID,From Bus,To Bus,X,Cont Rating,Tr Ratio\nA1,101,102,0.1,175,0\nA2,102,103,0.2,400,1.5");
        Write("RTS_Data/SourceData/reserves.csv", "Reserve Product,Eligible Device SubCategories,Direction\nSpin,\"(Gas CT,Coal)\",Up\nFlex,(Coal),Up");
        Write("RTS_Data/SourceData/gen.csv", """
            GEN UID,Bus ID,Unit Type,Category,PMax MW,Ramp Rate MW/Min,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,Output_pct_3,HR_avg_0,HR_incr_1,HR_incr_2,HR_incr_3,VOM,PMin MW,Min Up Time Hr,Min Down Time Hr,Start Time Warm Hr,Start Time Cold Hr,Start Heat Hot MBTU,Start Heat Warm MBTU,Start Heat Cold MBTU,Non Fuel Start Cost $,Fuel,Pump Load MW,Storage Roundtrip Efficiency,MTTF Hr,Emissions CO2 Lbs/MMBTU
            =coal,101,STEAM,Coal,100,2,2,0.25,0.5,1,NA,12000,8000,11000,NA,1,25,8,4,3,12,10,20,30,5,Coal,0,0,500,200
            river,102,HYDRO,Hydro,50,50,0,1,0,0,NA,0,0,0,NA,0,0,0,0,0,0,0,0,0,0,Hydro,0,0,0
            gust,103,WIND,Wind,80,80,0,0,0,0,NA,0,0,0,NA,0,0,0,0,0,0,0,0,0,0,Wind,0,0,0
            battery,103,STORAGE,Storage,50,50,0,0,0,0,NA,0,0,0,NA,0,0,0,0,0,0,0,0,0,0,Storage,40,81,0
            """);
        Write("RTS_Data/SourceData/storage.csv", "GEN UID,Storage,Max Volume GWh,Initial Volume GWh,position\nbattery,low,9,9,tail\nbattery,high,0.2,0.05,head");
        Write("RTS_Data/SourceData/timeseries_pointers.csv", """
            Simulation,Category,Object,Parameter,Scaling Factor,Data File
            DAY_AHEAD,Generator,river,PMax MW,50,../series/HYDRO/day.csv
            DAY_AHEAD,Generator,gust,PMax MW,80,../series/wind.csv
            REAL_TIME,Generator,gust,PMax MW,80,../series/actual.csv
            DAY_AHEAD,Area,1,MW Load,40,../series/load.csv
            DAY_AHEAD,Reserve,Spin,Requirement,1,../series/spin.csv
            DAY_AHEAD,Reserve,Flex,Requirement,1,../series/flex.csv
            REAL_TIME,Area,1,MW Load,40,../series/absent.csv
            """);
        Write("RTS_Data/series/Hydro/day.csv", Periods("river", 24, period => period));
        Write("RTS_Data/series/wind.csv", Periods("gust", 24, _ => 40));
        Write("RTS_Data/series/actual.csv", Periods("gust", 288, period => (period <= 144 ? 30 : 46) + period % 2 * 2));
        Write("RTS_Data/series/load.csv", Periods("1", 24, period => 100 + period));
        Write("RTS_Data/series/spin.csv", Periods("Spin", 24, _ => 3));
        Write("RTS_Data/series/flex.csv", $"Year,Month,Day,{string.Join(',', Enumerable.Range(1, 24))}\n2020,1,1,{string.Join(',', Enumerable.Range(5, 24))}");
    }

    [Fact]
    public void Linked_it_has_ramps_and_storage_with_commitment_or_without()
    {
        var market = Load(RtsGmlcImporter.Import(Folder, RtsGmlcLinking.Commitment)).Points[0].Case;
        var (coal, store) = (market.Conventional[0], market.Storage.Single());

        // Its 25 MW cost 25 each, and the next ones 17.
        Assert.Equal((120, 25, 25 * (25 - 17), 17, 8, 4), (coal.RampUp, coal.MinOutput![0], coal.NoLoadCost![0], coal.Steps[0].Price[0], coal.MinUp, coal.MinDown));
        Assert.Equal([new StartCost(3, 45), new StartCost(12, 65)], coal.StartCost);
        Assert.Equal((50, 40, 200, 50, 0.9), (store.Power[0], store.ChargePower![0], store.Energy, store.InitialLevel, store.ChargeEfficiency));

        market = Load(RtsGmlcImporter.Import(Folder, RtsGmlcLinking.RampsAndStorage)).Points[0].Case;
        Assert.Equal((120, false, 1), (market.Conventional[0].RampDown, market.Conventional[0].IsCommitted, market.Storage.Count));
    }

    [Fact]
    public void The_study_holds_the_systems_offers_loads_and_requirements()
    {
        var imported = RtsGmlcImporter.Import(Folder);
        var market = Load(imported).Points[0].Case;
        var (coal, river) = (market.Conventional[0], market.Conventional[1]);

        // The first two blocks cost 25 and 17, so together they are one step at their mean.
        Assert.Equal([(50.0, 21.0), (50, 23)], coal.Steps.Select(step => (step.Quantity[0], step.Price[0])));
        Assert.Equal(("=coal", 20, 0), (coal.Id, coal.ReserveUp[0], coal.MustRun[0]));
        Assert.Equal((4, 40, 31, 47), (river.Capacity[3], market.Wind[0].Forecast[0], market.Wind[0].Actual[0], market.Wind[0].Actual[23]));
        Assert.Equal([78, 26], market.Demand.Select(load => load.Quantity[3]));
        Assert.Equal((3 + 8, 0.3, Distribution.History), (market.Market.ReserveUp[3], market.Lines[1].Reactance, market.Uncertainty.Effective));
        AssertMentions(imported.LeftOut[^1], "battery");
        AssertMentions(imported.Tables["conventional.csv"].ToCsv(), "\n'=coal,");
    }

    [Fact]
    public void Areas_are_zones_of_a_market_that_stays_nodal_and_the_dc_branch_is_a_link_if_asked_for()
    {
        var market = Load(RtsGmlcImporter.Import(Folder)).Points[0].Case;
        Assert.Equal([("1", -113.5, 33.0), ("1", -114, 34), ("2", -115, 35)],
            market.Buses.Select(bus => (bus.Zone, bus.X.Value, bus.Y.Value)));
        Assert.Equal((MarketGrid.Nodal, 0), (market.Market.Grid, market.Links.Count));

        var link = Load(RtsGmlcImporter.Import(Folder, withLinks: true)).Points[0].Case.Links.Single();
        Assert.Equal(("DC1", "101", "103", 100), (link.Id, link.From, link.To, link.Capacity[0]));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0.002)]
    public void Units_trip_by_their_mean_time_to_failure_if_asked_to(bool withTrips, double rate) => Assert.Equal(
        [rate, 0], Load(RtsGmlcImporter.Import(Folder, withTrips: withTrips)).Points[0].Case.Conventional.Select(unit => unit.TripRate));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_fuels_its_units_cost_the_same_until_carbon_has_a_price(bool commits)
    {
        double[] Prices(bool withFuels, double carbonPrice)
        {
            var imported = RtsGmlcImporter.Import(Folder, commits ? RtsGmlcLinking.Commitment : RtsGmlcLinking.None, withFuels: withFuels);
            var prepared = new PreparedStudy(Load(imported, $"market.carbon_price={carbonPrice}"), Extensions.None).Cases[0];
            return [.. prepared.TrueBid(prepared.PlaceOf("=coal"), 0).Curve().Select(step => step.Price)];
        }

        Assert.Equal(Prices(withFuels: false, 0), Prices(withFuels: true, 0), (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.Equal(1 + 11 * (2 + 50 * 200 * 0.00045359237), Prices(withFuels: true, 50)[^1], 1e-9);
    }

    [Fact]
    public void The_overview_measures_period_totals_and_errors()
    {
        var study = Load(RtsGmlcImporter.Import(Folder), "simulation={start: 2020-01-01 22:00}", "wind.twin={bus: 103, capacity: 80, forecast: {file: wind-actual.csv}, actual: 40}");
        var point = CaseOverview.Of(new(study, Extensions.None)).Points[0];
        var errors = point.Farms["gust"];

        Assert.Equal((2, 24, new DateTimeOffset(2020, 1, 2, 0, 0, 0, TimeSpan.Zero)), (point.Hours, point.SeriesHours, point.End.Value));
        Assert.Equal(new HourlyTotal(123, 123.5, 124, 247), point.Totals.Demand);
        Assert.Equal(-1, errors.Bias, 9);
        Assert.Equal(8 * Math.Sqrt(24.0 / 23), errors.Deviation, 9);
        Assert.Equal(-1, errors.Correlation["twin"], 9);
    }

    [Fact]
    public void Another_folder_or_a_missing_series_is_named()
    {
        AssertMentions(Problems(() => RtsGmlcImporter.Import(Path.Combine(Folder, "RTS_Data", "series")))[0], "gen.csv");
        File.Delete(Path.Combine(Folder, "RTS_Data", "series", "spin.csv"));
        AssertMentions(Problems(() => RtsGmlcImporter.Import(Folder))[0], "timeseries_pointers.csv:6:", "spin.csv");
    }
}
