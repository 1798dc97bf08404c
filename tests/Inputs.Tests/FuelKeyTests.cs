using Windfall.Markets;
using Windfall.Markets.Experiments;

namespace Windfall.Inputs.Tests;

public sealed class FuelKeyTests : Scratch
{
    private const string Gas = "fuels=[{id: gas, price: [20, 30], emissions: 0.2}]";

    [Fact]
    public void A_step_costs_its_price_and_its_own_or_its_units_heat_rate_of_fuel_and_carbon()
    {
        Write("fleet.csv", "id,fuel,efficiency,step1_quantity,step2_quantity,step2_price,step2_heat_rate\ng,gas,50%,60,40,1,2.5");

        var prepared = new PreparedStudy(Load(Small, Gas, "conventional=fleet.csv", "market.carbon_price=100"), Extensions.None).Cases[0];

        double[] PricesIn(int period) => [.. prepared.TrueBid(prepared.PlaceOf("g"), period).Steps.Select(step => Math.Round(step.Price, 9))];
        Assert.Equal([80, 101], PricesIn(0));
        Assert.Equal([100, 126], PricesIn(1));
    }

    [Theory]
    [InlineData("{id: g, capacity: 9, fuel: gaz, heat_rate: 2}", "did you mean 'gas'")]
    [InlineData("{id: g, capacity: 9, fuel: gas}", "heat_rate: is missing")]
    [InlineData("{id: g, capacity: 9, heat_rate: 2}", "fuel: is missing")]
    [InlineData("{id: g, capacity: 9, fuel: gas, heat_rate: 2, efficiency: 0.5}", "cannot be given with heat_rate")]
    [InlineData("{id: g, steps: [{quantity: 9}]}", "price: is missing")]
    [InlineData("{id: g, fuel: gas, steps: [{quantity: 9, heat_rate: 3}, {quantity: 9, heat_rate: 2, price: 25}]}", "hour 2")]
    public void A_unit_whose_cost_is_unclear_or_falls_is_refused(string unit, string words) =>
        AssertMentions(Problem(Gas, $"conventional=[{unit}]"), words);
}
