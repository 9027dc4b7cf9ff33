using Blend.Runs;

namespace Blend;

/// <summary>The choices that a <see cref="Mapper"/> is made with.</summary>
public sealed class MapperOptions
{
    /// <summary>The kind of data, by its name on the command line.</summary>
    public string Preset { get; init; } = Presets.Default.Name;

    /// <summary>Whether hits are aligned base by base, which gives them a CIGAR and exact ends.</summary>
    public bool Align { get; init; } = true;

    /// <summary>Whether hits get the cs and MD tags, which spell out their differences. It needs <see cref="Align"/>.</summary>
    public bool DifferenceTags { get; init; }

    /// <summary>Whether secondary hits are returned, or null to leave that to the preset.</summary>
    public bool? Secondary { get; init; }

    /// <summary>The threads that build, check or save the index.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal MapOptions Resolve()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        if (Presets.Find(Preset)?.Options is not { } preset)
        {
            string known = string.Join(", ", Presets.All.Select(other => other.Name));
            throw new ArgumentException($"Unknown preset '{Preset}'. The presets are {known}.");
        }
        if (DifferenceTags && !Align)
            throw new ArgumentException($"{nameof(DifferenceTags)} needs {nameof(Align)}.");
        bool secondaries = Secondary ?? preset.Output.Secondaries;
        return preset with { Output = preset.Output with { PafCigar = Align, MismatchString = DifferenceTags, Secondaries = secondaries } };
    }
}
