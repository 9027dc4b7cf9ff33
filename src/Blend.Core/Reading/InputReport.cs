using System.Collections.Concurrent;
using System.Text;

namespace Blend.Reading;

/// <summary>Words the errors and warnings of one input, so that each names the input and the record.</summary>
internal sealed class InputReport(TextCursor? text, string displayName)
{
    private const int LongestNameShown = 80;

    public Action<string>? Warn { get; set; }

    /// <summary>Whether a <see cref="Silent"/> report has heard of a flaw that is yet to be warned of.</summary>
    public bool HasNewFlaw { get; set; }

    private ConcurrentDictionary<string, bool> Warned { get; init; } = new(concurrencyLevel: 1, capacity: 8);

    private bool IsSilent { get; init; }

    /// <summary>A report for a parser on another thread, which does not know its records' numbers, and so must leave the warning.</summary>
    public InputReport Silent() => new(null, displayName) { Warned = Warned, IsSilent = true };

    /// <summary>A name as a message shows it: of bounded length, and with nothing that a terminal would act on.</summary>
    public static string Show(ReadOnlySpan<byte> name)
    {
        string shown = Encoding.UTF8.GetString(name[..Math.Min(name.Length, LongestNameShown)]);
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter)) + (name.Length > LongestNameShown ? "..." : "");
    }

    public BlendException Error(string cause)
    {
        text?.ThrowIfDamaged();
        return new BlendException($"{displayName}: {cause}");
    }

    public BlendException Error(long record, ReadOnlySpan<byte> name, string cause) => Error($"{Locate(record, name)}: {cause}");

    /// <summary>Warns of a flaw in the input as a whole.</summary>
    public void WarnOnce(string flaw)
    {
        if (IsToWarnOf(flaw))
            Warn?.Invoke($"{displayName}: {flaw}");
    }

    /// <summary>Warns at the first record that has this flaw.</summary>
    public void WarnOnce(long record, ReadOnlySpan<byte> name, string flaw)
    {
        if (IsToWarnOf(flaw))
            Warn?.Invoke($"{displayName}: {Locate(record, name)}, and perhaps later ones: {flaw}");
    }

    private bool IsToWarnOf(string flaw)
    {
        if (Warned.ContainsKey(flaw))
            return false;
        HasNewFlaw = IsSilent;
        return !IsSilent && Warned.TryAdd(flaw, true);
    }

    private static string Locate(long record, ReadOnlySpan<byte> name) =>
        name.IsEmpty ? $"record {record}" : $"record {record} ({Show(name)})";
}
