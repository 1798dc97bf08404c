namespace Windfall.Client.Output;

/// <summary>The bytes of summary.json, and what they hold. They may be hundreds of megabytes, so they are read only once.</summary>
internal sealed class SavedResult(byte[] json)
{
    public byte[] Json => json;

    public StudyResult<PointResult> Result => field ??= SummaryReader.Read(json);
}
