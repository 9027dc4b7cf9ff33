namespace Blend.Mapping.Splicing;

/// <summary>What spliced alignment adds to a run.</summary>
internal static class SpliceSetup
{
    public static Preset[] Presets { get; } = [];

    public static IChainAligner NewAligner(MapOptions options, Reference reference) => new ChainAligner(options, reference);
}
