using System.Runtime.InteropServices;
using System.Text.Json;
using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

internal sealed record Fact(string Name, string Text);

/// <summary>What a reader needs to get the same numbers again.</summary>
/// <param name="Study">A long text, which the page folds away.</param>
/// <param name="Cautions">Why this release might not give the same numbers.</param>
internal sealed record Provenance(IReadOnlyList<Fact> Facts, Fact? Study, IReadOnlyList<string> Cautions)
{
    private const int LongestListing = 200_000;

    /// <param name="manifest">Undefined if the result has none.</param>
    public static Provenance Of(StudyResult<PointResult> result, JsonElement manifest)
    {
        SimulatedPoint[] points = [.. result.Points.OfType<SimulatedPoint>()];
        Fact[] facts =
        [
            new("Command", TextOf(Key(manifest, "command_line"))),
            new("Seed", Words.List(points.Select(point => $"{point.Seed}").Distinct())),
            new("Scenarios", Words.List(points.Select(point => $"{point.Scenarios}").Distinct())),
            new("Windfall", TextOf(Key(Key(manifest, "versions"), "windfall"))),
            new("Revision", manifest.ValueKind == JsonValueKind.Object ? $"{RevisionIn(Key(manifest, "versions"))}" : ""),
        ];
        string? caution = manifest.ValueKind == JsonValueKind.Object
            ? CautionFor(RevisionIn(Key(manifest, "versions")))
            : "Without its manifest.json there is no telling whether this result's figures have since been corrected. If in doubt, run the study again.";
        return new([.. facts.Where(fact => fact.Text.Length > 0)], StudyIn(manifest), caution is null ? [] : [caution]);
    }

    /// <summary>The revision of the numbers among a manifest's versions.</summary>
    public static int RevisionIn(JsonElement versions) =>
        Key(versions, "revision") is { ValueKind: JsonValueKind.Number } revision && revision.TryGetInt32(out int number) ? number : Numbers.FirstRevision;

    /// <summary>Null unless results of this revision have since been corrected.</summary>
    public static string? CautionFor(int revision) => revision >= Numbers.Revision ? null
        : $"This result is of an earlier release, and {(revision == Numbers.FirstRevision ? "its welfare figures" : "some of its figures")} have since been corrected. Run the study again.";

    private static Fact? StudyIn(JsonElement manifest)
    {
        if (TextOf(Key(manifest, "study_text")) is { Length: > 0 and <= LongestListing } text)
        {
            return new("The study file", text);
        }

        JsonElement resolved = Key(manifest, "study");
        return resolved.ValueKind != JsonValueKind.Object ? null
            : JsonMarshal.GetRawUtf8Value(resolved).Length <= LongestListing
                && JsonSerializer.Serialize(resolved, WindfallJson.Indented) is { Length: <= LongestListing } listing
                ? new("The study, with its data and defaults", listing)
                : new("The study", "It is too large to show here. See manifest.json, beside this report.");
    }

    private static JsonElement Key(JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out JsonElement value) ? value : default;

    private static string TextOf(JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? string.Join(' ', value.EnumerateArray().Select(word => ShellWord.Of(word.ToString())))
        : value.ToString();
}
