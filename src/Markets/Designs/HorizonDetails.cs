using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs;

/// <summary>Turns the periods' figures, which are rates, into the horizon's, which are money and MWh.</summary>
internal static class HorizonDetails
{
    /// <summary>Gives a linked horizon's outcome the totals of these figures over its kept periods.</summary>
    /// <param name="amend">Adds what no period has.</param>
    public static Clearing[] Add(Horizon horizon, Clearing[] clearings, string[] keys, Action<JsonObject> amend)
    {
        if (clearings[0].Horizon is not { } outcome)
        {
            return clearings;
        }

        outcome = outcome with
        {
            Details = () =>
            {
                JsonObject[] periods = [.. clearings.Take(horizon.Kept).Select(clearing => clearing.Details!())];
                var details = new JsonObject(keys.Where(periods[0].ContainsKey)
                    .Select(key => KeyValuePair.Create<string, JsonNode?>(key, periods.Sum(period => (double)period[key]!) * horizon.PeriodLength.Hours)));
                amend(details);
                return details;
            },
        };
        return Array.ConvertAll(clearings, clearing => clearing with { Horizon = outcome });
    }
}
