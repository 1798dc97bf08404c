namespace Windfall.Markets.Studies.Validation;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Suggestion
{
    private const int LongestCompared = 60;
    private const int MostCompared = 2_000;
    private const int MostListed = 15;

    /// <summary>The known name with the fewest edits, or null if none is known.</summary>
    public static string? Nearest(string given, IEnumerable<string> known) => known.Take(MostCompared).MinBy(name => Distance(given, name));

    /// <summary>The end of a message about an unknown name: the nearest one, and all of them if they are few.</summary>
    public static string Hint(string given, IEnumerable<string> known)
    {
        string[] names = [.. known.Take(MostCompared)];
        return Nearest(given, names) switch
        {
            null => "there are none",
            var nearest when IsClose(given, nearest) => $"did you mean '{nearest}'?",
            var nearest when names.Length is > 1 and <= MostListed => $"the nearest is '{nearest}', out of {string.Join(", ", names)}",
            var nearest => $"the nearest is '{nearest}'",
        };
    }

    public static bool IsClose(string given, string name) => Distance(given, name) <= Math.Max(1, name.Length / 3);

    /// <summary>A user's text in quotes, cut to a length that fits a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        (text.Length > LongestCompared ? $"'{text[..LongestCompared]}…'" : $"'{text}'").ReplaceLineEndings(" ");

    /// <summary>Edits between two names, whatever their case. Swapping two neighbours counts as one.</summary>
    private static int Distance(string first, string second)
    {
        string a = Comparable(first), b = Comparable(second);
        int[] beforeLast = new int[b.Length + 1], last = [.. Enumerable.Range(0, b.Length + 1)], row = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }

            (beforeLast, last, row) = (last, row, beforeLast);
        }

        return last[b.Length];
    }

    private static string Comparable(string name) => name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();
}
