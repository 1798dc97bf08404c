namespace Windfall.Markets.Studies.Keys;

/// <summary>The numbers that a key takes.</summary>
internal enum Values
{
    Any,
    NotNegative,
    Positive,
    Share,
    ShareAboveZero,
    ShareBelowOne,
    Correlation,

    /// <summary>From 1 to the key's limit.</summary>
    Count,
}

/// <summary>
/// Makes a property a key of the study file. Its name, type and default are the property's, and reading, validation, the
/// JSON Schema and the manifest all follow from this.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class KeyAttribute(string meaning, Values values = Values.Any) : Attribute
{
    public string Meaning => meaning;

    public Values Values => values;

    /// <summary>The largest count, or the most rows of a list.</summary>
    public int Limit { get; set; } = int.MaxValue;

    /// <summary>Whether a series may have gaps in the hours of the run.</summary>
    public bool MayHaveGaps { get; set; }

    /// <summary>For a parameter of a positional record, which cannot be <c>required</c>.</summary>
    public bool Required { get; set; }
}

/// <summary>How a study file writes an enumeration's member, where that is not its name in lower case with hyphens.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class SpelledAttribute(string spelling) : Attribute
{
    public string Spelling => spelling;
}
