using System.Text;

namespace Blend.Reading;

/// <summary>Words the errors and warnings of one input, so that each names the input and the record.</summary>
internal sealed class InputReport(TextCursor text, string displayName)
{
    private const int LongestNameShown = 80;

    private readonly HashSet<string> _warned = [];

    public Action<string>? Warn { get; set; }

    /// <summary>A name as a message shows it: of bounded length, and with nothing that a terminal would act on.</summary>
    public static string Show(ReadOnlySpan<byte> name)
    {
        string shown = Encoding.UTF8.GetString(name[..Math.Min(name.Length, LongestNameShown)]);
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter)) + (name.Length > LongestNameShown ? "..." : "");
    }

    public BlendException Error(string cause)
    {
        text.ThrowIfDamaged();
        return new BlendException($"{displayName}: {cause}");
    }

    public BlendException Error(long record, ReadOnlySpan<byte> name, string cause) => Error($"{Locate(record, name)}: {cause}");

    /// <summary>Warns of a flaw in the input as a whole.</summary>
    public void WarnOnce(string flaw)
    {
        if (Warn is not null && _warned.Add(flaw))
            Warn($"{displayName}: {flaw}");
    }

    /// <summary>Warns at the first record that has this flaw.</summary>
    public void WarnOnce(long record, ReadOnlySpan<byte> name, string flaw)
    {
        if (Warn is not null && _warned.Add(flaw))
            Warn($"{displayName}: {Locate(record, name)}, and perhaps later ones: {flaw}");
    }

    private static string Locate(long record, ReadOnlySpan<byte> name) =>
        name.IsEmpty ? $"record {record}" : $"record {record} ({Show(name)})";
}
