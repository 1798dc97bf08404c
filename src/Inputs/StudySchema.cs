using System.Text.Json.Nodes;
using Windfall.Inputs.Keys;

namespace Windfall.Inputs;

/// <summary>The JSON Schema of the study file, with which editors complete and check keys.</summary>
internal static class StudySchema
{
    public static string Json
    {
        get
        {
            var schema = StudyKeys.Study.Schema();
            schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
            schema.Insert(1, "title", "Windfall study");
            schema["definitions"] = new JsonObject { [HourlyShape.Definition] = HourlyShape.FullSchema() };
            return schema.ToJsonString(WindfallJson.Indented) + "\n";
        }
    }
}
