using System.Globalization;

namespace Windfall.Markets.Studies.Validation;

/// <summary>Where a value lies in a study. It prints as the dotted path that <c>--set</c> takes.</summary>
/// <param name="Index">The position in a list, counted from 0; null for a key.</param>
internal sealed record KeyPath(KeyPath? Parent, string Label, int? Index = null)
{
    public static KeyPath Root { get; } = new(null, "");

    public KeyPath this[string key] => new(this, key);

    /// <summary>From the section down to this value.</summary>
    public IEnumerable<KeyPath> Steps => Parent is null ? [] : Parent.Steps.Append(this);

    /// <summary>A row goes by its id, or else by its number counted from 1.</summary>
    public KeyPath Row(int index, string? id = null) =>
        new(this, id is { Length: > 0 and <= Limits.NameLength } ? id : (index + 1).ToString(CultureInfo.InvariantCulture), index);

    public override string ToString() => string.Join('.', Steps.Select(step => step.Label));
}
