using System.Text;
using System.Text.Unicode;

namespace Windfall.Inputs.Documents;

/// <summary>The one place where files are opened and their bytes become text.</summary>
internal static class InputFile
{
    /// <summary>Stands for words in an unknown code page. They do no harm in a title or comment, and are refused in a name.</summary>
    private const string Unreadable = "\uFFFD";

    private const int WesternWindows = 1252;

    /// <summary>Words in other scripts are long runs of such bytes; Western words never are.</summary>
    private const int MostAccentsInRow = 3;

    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(false, true, true), new UTF32Encoding(true, true, true), new UTF8Encoding(true, true),
        new UnicodeEncoding(false, true, true), new UnicodeEncoding(true, true, true),
    ];

    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="named">Where the file was named, which is blamed if it cannot be opened.</param>
    public static byte[] ReadBytes(string path, int limit, Origin named)
    {
        try
        {
            using var file = File.OpenRead(path);
            long size = file.CanSeek ? file.Length : 0;
            using var bytes = new MemoryStream(size <= limit ? (int)size : 0);
            byte[] buffer = new byte[1 << 16];

            // Pipes and devices do not know their length, so the limit holds while reading too.
            while (Math.Max(size, bytes.Length) <= limit)
            {
                int count = file.Read(buffer);
                if (count == 0)
                {
                    return bytes.ToArray();
                }

                bytes.Write(buffer, 0, count);
            }

            throw named.Refuse($"{path} is larger than the limit of {limit / InputLimits.Megabyte} MB");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "the file was not found"
                : Directory.Exists(path) ? "it is a folder, not a file" : error.Message;
            throw named.Refuse($"cannot read {path}: {cause}");
        }
    }

    public static string ReadText(string path, int limit)
    {
        var source = Source.File(path);
        return Decode(ReadBytes(path, limit, source.At(0)), source);
    }

    /// <summary>A byte-order mark decides; then <paramref name="declared"/>; then UTF-16, UTF-8 or Windows-1252, whichever fits.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, Source source, Encoding? declared = null)
    {
        var encoding = FromMark(bytes) ?? declared ?? Unmarked16(bytes);
        string text;
        try
        {
            text = (encoding?.GetString(bytes) ?? Utf8OrWestern(bytes)).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        }
        catch (DecoderFallbackException error)
        {
            throw source.At(bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1).Refuse($"this is not valid {encoding?.WebName} text");
        }

        int zero = text.IndexOf('\0');
        return zero < 0 ? text : throw source.At(text.AsSpan(0, zero).Count('\n') + 1).Refuse($"this is not a text file: it holds a zero byte");
    }

    /// <summary>Refuses text that held words in an unknown code page.</summary>
    public static string Readable(string text, Origin origin) => !text.Contains(Unreadable, StringComparison.Ordinal) ? text : throw origin.Refuse(
        $"this text is neither UTF-8 nor Western European: save the file as UTF-8, or name the code page of a table or series, as in {{file: …, encoding: windows-1251}}");

    /// <summary>An encoding by name or code page, which refuses bytes that it does not define.</summary>
    public static Encoding? FindEncoding(string name)
    {
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int page)
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static Encoding? FromMark(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return null;
    }

    /// <summary>Keys, digits and separators are ASCII, so UTF-16 shows as a zero in every other byte.</summary>
    private static UnicodeEncoding? Unmarked16(ReadOnlySpan<byte> bytes)
    {
        var head = bytes[..Math.Min(bytes.Length, 1024)];
        return head.Count((byte)0) > head.Length / 4 ? new(bigEndian: head.IndexOf((byte)0) % 2 == 0, false, true) : null;
    }

    /// <summary>Decides for each run of bytes beyond ASCII, since a file edited in two programs may hold both.</summary>
    private static string Utf8OrWestern(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var western = Encoding.GetEncoding(WesternWindows);
        StringBuilder text = new();
        for (var rest = bytes; !rest.IsEmpty;)
        {
            int end = rest[0] < 0x80 ? rest.IndexOfAnyExceptInRange<byte>(0, 0x7F) : rest.IndexOfAnyInRange<byte>(0, 0x7F);
            var run = end < 0 ? rest : rest[..end];
            bool isUtf8 = Utf8.IsValid(run);
            text.Append(isUtf8 ? Encoding.UTF8.GetString(run) : run.Length <= MostAccentsInRow ? western.GetString(run) : Unreadable);
            rest = rest[run.Length..];
        }

        return text.ToString();
    }
}
