namespace Blend.Mapping.ShortReads;

/// <summary>How short reads, single or paired, are mapped.</summary>
internal sealed record ShortReadOptions
{
    public static Preset[] Presets { get; } = [];
}
