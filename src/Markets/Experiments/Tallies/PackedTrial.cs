using System.IO.Compression;
using System.Text.Json;

namespace Windfall.Markets.Experiments.Tallies;

/// <summary>A <see cref="SavedTrial"/> as compressed JSON. Its names are most of it, and a long sweep repeats them at every point.</summary>
internal static class PackedTrial
{
    public static byte[] Pack(SavedTrial trial)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            JsonSerializer.Serialize(packer, trial, WindfallJson.Compact);
        }

        return packed.ToArray();
    }

    /// <exception cref="JsonException">It is damaged.</exception>
    public static SavedTrial Unpack(byte[] packed)
    {
        try
        {
            using var unpacker = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<SavedTrial>(unpacker, WindfallJson.Compact) ?? throw new JsonException("The trial is empty.");
        }
        catch (InvalidDataException damage)
        {
            throw new JsonException("The trial is damaged.", damage);
        }
    }
}
