using Windfall.Inputs.Overview;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>Periods under an hour, and the tables of linked days.</summary>
public sealed class PeriodTests : Scratch
{
    private const string FromFile = "demand.load.quantity={file: load.csv}";

    [Theory]
    [InlineData(60, 30, "10 30", "10 10 30 30")]
    [InlineData(15, 30, "10 20 30 50 1 1 2 4", "15 40 1 3")]
    [InlineData(15, 15, "1 2 3 4 5 6", "1 2 3 4 5 6")]
    [InlineData(30, 20, "10 30 6 6", "10 20 30 6 6 6")]
    [InlineData(15, 20, "4 8 12 16", "5 10 15")]
    public void Finer_rows_are_averaged_and_coarser_ones_repeated_with_times_or_without(int minutes, int period, string rows, string expected)
    {
        double[] wanted = [.. expected.Split(' ').Select(double.Parse)];
        Write("load.csv", Timed(minutes, rows));
        Assert.Equal(wanted, Quantities(FromFile, $"simulation.period={period}"));
        Write("load.csv", $"load\n{rows.Replace(' ', '\n')}");
        Assert.Equal(wanted, Quantities($"demand.load.quantity={{file: load.csv, minutes: {minutes}}}", $"simulation.period={period}"));
    }

    [Theory]
    [InlineData("load\n5\n7", 2)]
    [InlineData("hour,load\n1,5\n2,7", 4)]
    [InlineData("time,load\n00:00,5\n01:00,7", 4)]
    [InlineData("time,load\n00:00,5\n00:30,7", 2)]
    public void Rows_without_dates_are_periods_unless_the_file_counts_hours(string file, int periods)
    {
        Write("load.csv", file);
        Assert.Equal(periods, Quantities(FromFile, "simulation.period=30").Length);
    }

    [Fact]
    public void Energy_by_the_day_is_spread_over_the_hours_of_each_day()
    {
        Write("load.csv", "date,load (MWh)\n2025-03-28,48\n2025-03-29,24\n2025-03-30,69\n2025-03-31,96");
        double[] expected = [.. Enumerable.Repeat(2, 24), .. Enumerable.Repeat(1, 24), .. Enumerable.Repeat(3, 23), .. Enumerable.Repeat(4, 24)];
        Assert.Equal(expected, Quantities("demand.load.quantity={file: load.csv, timezone: Europe/Berlin}"));
    }

    [Fact]
    public void A_missing_quarter_is_a_gap_of_that_quarter_alone()
    {
        Write("load.csv", Timed(15, "1 2 3 4 5 6 7 8 9 10 11 12").Replace("2025-03-01 01:30,7\n", ""));
        AssertMentions(Problem(FromFile, "simulation.period=15"), "load.csv:", "2025-03-01 01:30");
        Assert.Equal(Enumerable.Range(1, 12).Select(value => (double)value), Quantities("demand.load.quantity={file: load.csv, fill: interpolate}", "simulation.period=15"));
    }

    [Theory]
    [InlineData("1", 4)]
    [InlineData("0.5", 2)]
    [InlineData("2025-03-01 00:45", 3)]
    public void The_start_counts_hours_and_a_list_may_cover_only_the_run(string start, int first)
    {
        Write("load.csv", Timed(60, "10 20 30"));
        var study = Load(Small, FromFile, $"simulation={{period: 15, hours: 1, start: {start}}}", "conventional.g.price=[1, 2, 3, 4]", "strategies.g.markup={file: load.csv}");
        var market = study.Points[0].Case;
        var overview = CaseOverview.Of(new(study, Extensions.None)).Points[0];
        Assert.Equal((first, 1, 4), (market.Simulation.FirstHour, market.Conventional[0].Price[first], market.Conventional[0].Price[first + 3]));
        Assert.Equal(30, market.Strategies["g"].LeversByPeriod![Lever.Markup][11]);
        Assert.Equal((1, 4, 3, TimeSpan.FromHours(1), 10 + 2.5 * first), (overview.Hours, overview.Periods, overview.SeriesHours, overview.End - overview.Start, overview.Totals.Demand.Energy));
    }

    [Fact]
    public void A_sweep_over_periods_reads_each_series_for_each()
    {
        Write("load.csv", "load\n10\n30");
        var study = Load(Small + "sweep: {simulation.period: [60, 30]}", "demand.load.quantity={file: load.csv, minutes: 30}");
        Assert.Equal([[20], [10, 30]], study.Points.Select(point => point.Case.Demand[0].Quantity!.Values.ToArray()));
    }

    [Fact]
    public void Stores_blocks_and_contracts_are_tables_like_the_others()
    {
        Write("storage.csv", "ID;Power (MW);Energy (MWh);Charge efficiency (%);Owner\ncell;10,5;40;90;a.b");
        Write("book.xlsx", Workbook(("blocks", "id|side|price|quantity|parent\nb1|Buy|30|[1, 2]|\nb2|sell|20|5|b1")));
        Write("contracts.csv", "seller;buyer;kind;price;quantity\nw;-;floor;50,5;Output\ng;load;difference;40;7,5\ng;;premium;1;[3, 4]");
        var market = Case(
            "storage=storage.csv", "blocks=book.xlsx", "contracts=contracts.csv", "storage.cell.final_level=3", "contracts.2.price=41", "contracts.new={seller: g, price: 9, quantity: 1}",
            "conventional.g.owner=a.b", "strategies.a.b.markup=2");
        Assert.Equal((10.5, 40, 0.9, 3), (market.Storage[0].Power[0], market.Storage[0].Energy, market.Storage[0].ChargeEfficiency, market.Storage[0].FinalLevel));
        Assert.Equal([(BlockSide.Buy, 2, null), (BlockSide.Sell, 5, "b1")], market.Blocks.Select(block => (block.Side, block.Quantity[1], block.Parent)));
        Assert.Equal(
            [(ContractKind.Floor, 50.5, null), (ContractKind.Difference, 41, 7.5), (ContractKind.Premium, 1, 4), (ContractKind.Difference, 9, 1)],
            market.Contracts.Select(contract => (contract.Kind, contract.Price[0], contract.Quantity?[1])));
        Assert.Equal(2, market.Strategies["a.b"].Levers.Markup);
    }

    private static string Timed(int minutes, string rows) =>
        "time,load\n" + string.Concat(rows.Split(' ').Select((value, row) => FormattableString.Invariant($"{new DateTime(2025, 3, 1).AddMinutes(row * minutes):yyyy-MM-dd HH:mm},{value}\n")));

    private double[] Quantities(params string[] overrides) => Case(overrides).Demand[0].Quantity!.Values.ToArray();
}
